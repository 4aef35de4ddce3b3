export { runBenchmarks as run } from "../bench/run.ts";
