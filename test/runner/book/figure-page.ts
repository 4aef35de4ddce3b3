import type { Locator, Page } from "playwright-core";

/** The live figure on a page, worked as a reader would. Each action waits until it is drawn. */
export class FigurePage {
  readonly root: Locator;

  constructor(readonly page: Page) {
    this.root = page.getByRole("region", { name: "Live figure" });
  }

  async open(chapter: string): Promise<this> {
    await this.page.goto(`chapters/${chapter}/`);
    await this.settled();
    return this;
  }

  async settled(): Promise<void> {
    await this.page
      .locator('.kv-live[aria-busy="false"] .kv-drawing')
      .waitFor({ state: "attached" });
  }

  async press(button: string, times = 1): Promise<void> {
    for (let time = 0; time < times; time++) {
      await this.root.getByRole("button", { name: button, exact: true }).click();
      await this.settled();
    }
  }

  async type(...commands: string[]): Promise<void> {
    for (const command of commands) {
      await this.root.getByLabel("Command", { exact: true }).fill(command);
      await this.page.keyboard.press("Enter");
      await this.settled();
    }
  }

  async use(code: "Your code" | "Reference"): Promise<void> {
    await this.root.getByRole("radio", { name: code }).check();
    await this.settled();
  }

  /** The texts of the drawing's boxes, sorted, leaving out any that are fading away. */
  async boxes(selector = ""): Promise<string[]> {
    const names = this.root.locator(`g:not(.kv-leave-active) > .kv-box${selector} .name`);
    return (await names.allTextContents()).sort();
  }

  async error(): Promise<string> {
    return (await this.root.locator(".kv-error span").allTextContents()).join();
  }
}
