# esbuild works without its install script. pnpm fails unless it is told so, in one of these ways.
allowBuilds:
  esbuild: false
ignoredBuiltDependencies:
  - esbuild
# Left alone, pnpm 10 gives vitest the old Vite that the book uses.
overrides:
  vitest>vite: ">=7"
