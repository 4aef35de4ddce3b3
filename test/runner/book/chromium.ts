import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];

export const PHONE = { width: 360, height: 740 };

/** Starts the browser that KVBOOK_CHROMIUM names, or else the first one on the PATH. */
export function launchChromium(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.KVBOOK_CHROMIUM ?? candidates.find((it) => existsSync(it));
  if (executablePath === undefined) {
    throw new Error("No Chromium is on the PATH. Install it, or set KVBOOK_CHROMIUM to its path.");
  }
  return chromium.launch({ executablePath, args: FLAGS });
}

export interface Tab {
  page: Page;
  /** Console errors and warnings, dialogs, failed requests, and requests that leave `address`. */
  troubles: string[];
}

export async function openTab(
  browser: Browser,
  address: string,
  options: BrowserContextOptions = {},
): Promise<Tab> {
  const page = await browser.newPage({ baseURL: address, ...options });
  const troubles: string[] = [];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => troubles.push(`${page.url()}: ${error.message}`));
  page.on("dialog", (dialog) => {
    troubles.push(`a dialog: ${dialog.message()}`);
    dialog.dismiss();
  });
  page.on("console", (message) => {
    if (["error", "warning"].includes(message.type()))
      troubles.push(`${page.url()}: ${message.text()}`);
  });
  page.on("request", (request) => {
    const url = request.url().replace(/^blob:/, "");
    const isWorker = request.url().startsWith("blob:") && url.startsWith(new URL(address).origin);
    if (!isWorker && !url.startsWith(address) && !url.startsWith("data:"))
      troubles.push(`a request for ${url}`);
  });
  page.on("response", (response) => {
    if (response.status() >= 400) troubles.push(`${response.status()} for ${response.url()}`);
  });
  return { page, troubles };
}
