import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import readExcel from 'read-excel-file/node';
import { afterAll, beforeAll, expect, onTestFailed, onTestFinished, vi } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import { launchFirefox } from './firefox.js';
import { temporaryFolder } from './server.js';

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };

/** Fewer processes, and no optimising of scripts in pages that live for seconds. */
const THRIFTY = [
  '--in-process-gpu',
  '--enable-features=NetworkServiceInProcess2',
  '--js-flags=--max-optimized-bytecode-size=0',
];
const AXE = fs.readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Runs in the page. A rule's findings all have the rule's impact, so the milder rules could find nothing that counts. */
function runAxe() {
  const { axe } = window;
  const mild = axe._audit.rules.filter(({ impact }) => impact === 'minor' || impact === 'moderate');
  const rules = Object.fromEntries(mild.map(({ id }) => [id, { enabled: false }]));
  return axe.run({ rules, resultTypes: ['violations'] }).then(({ violations }) => violations);
}

/** Runs in the page. The headlines and amounts in tables that break between two digits, or end beyond a phone's screen. */
function findCutAmounts() {
  const isPhone = window.innerWidth < 640;
  const isCut = (node, { 0: digits, index }) => {
    const range = new Range();
    range.setStart(node, index);
    range.setEnd(node, index + digits.length);
    const boxes = [...range.getClientRects()];
    return boxes.some(({ top, right }) => top !== boxes[0].top || (isPhone && right > window.innerWidth));
  };
  return [...document.querySelectorAll('.headline, td.number')].flatMap((element) => {
    const [texts, found] = [document.createTreeWalker(element, NodeFilter.SHOW_TEXT), []];
    for (let node; (node = texts.nextNode());)
      found.push(...[...node.data.matchAll(/\d[\d.,]*/g)].filter((match) => isCut(node, match)).map(String));
    return found;
  });
}

/** One person at one browser, who finds things by their roles and names. */
class Visitor {
  /** Console errors, uncaught errors, and requests to other hosts. */
  faults = [];

  constructor(page, url, downloads) {
    this.page = page;
    this.url = url;
    this.downloads = downloads;
    page.setDefaultTimeout(30_000);
    page.on('console', (message) => message.type() === 'error' && this.faults.push(message.text()));
    page.on('pageerror', (error) => this.faults.push(error.stack));
    page.on(
      'request',
      (request) =>
        request.url().startsWith(url) || request.url().startsWith('data:') || this.faults.push(request.url()),
    );
  }

  open(address = '/') {
    return this.page.goto(new URL(address, this.url).href);
  }

  press(name) {
    return this.page.getByRole('button', { name, exact: true }).click();
  }

  /** Until the address changes, the old screen still answers, and may have a button of the same name. */
  async follow(name) {
    const link = this.page.getByRole('link', { name, exact: true }).first();
    const { pathname } = new URL(await link.getAttribute('href'), this.page.url());
    await link.click();
    await this.page.waitForURL((url) => url.pathname === pathname, { waitUntil: 'commit' });
  }

  /** In Firefox, Playwright's `fill` sets the value by a script, which React does not notice. So there it is typed. */
  async fill(entries) {
    const isFirefox = this.page.context().browser().browserType().name() === 'firefox';
    for (const [name, value] of Object.entries(entries)) {
      const field = this.page.getByLabel(name).last();
      await field.fill(isFirefox ? '' : value);
      if (isFirefox) await field.pressSequentially(value);
    }
  }

  sees(text) {
    return this.page.getByText(text).first().waitFor();
  }

  async figure(name) {
    return (await this.page.getByRole('group', { name, exact: true }).locator('.figure').textContent()).replace(
      /\s\w+$/,
      '',
    );
  }

  /** Rows count from 0, and columns are found by their heading. */
  async cell(grid, row, column) {
    const table = this.page.getByRole('grid', { name: grid, exact: true });
    await table.getByRole('columnheader').filter({ hasText: column }).first().waitFor();
    const index = (await table.getByRole('columnheader').allTextContents()).findIndex((heading) =>
      heading.startsWith(column),
    );
    return table.locator(`[aria-rowindex="${row + 2}"] > *`).nth(index);
  }

  async type(grid, row, values) {
    for (const [column, value] of Object.entries(values)) {
      await (await this.cell(grid, row, column)).click();
      await this.page.keyboard.type(`${value}\n`);
    }
  }

  async paste(text) {
    await this.page.evaluate((words) => navigator.clipboard.writeText(words), text);
    await this.page.keyboard.press('Control+V');
  }

  /** Drops a file on the open import dialog. */
  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([typeof content === 'string' ? content : new Uint8Array(content)], name));
        return transfer;
      },
      [name, typeof content === 'string' ? content : [...content]],
    );
    await this.page.getByText('Drop a workbook').dispatchEvent('drop', { dataTransfer });
  }

  /** The sheets of the workbook that this button gives. It is read from the disk, since Playwright hears of no download in Firefox. */
  async download(button) {
    const earlier = fs.readdirSync(this.downloads);
    await button.click();
    await this.page.getByRole('menuitem', { name: 'Workbook' }).click();
    const read = () => {
      const name = fs.readdirSync(this.downloads).find((each) => !earlier.includes(each));
      if (!name) throw new Error('Nothing was downloaded.');
      return readExcel(fs.readFileSync(path.join(this.downloads, name)));
    };
    return Object.fromEntries((await vi.waitFor(read, 30_000)).map(({ sheet, data }) => [sheet, data]));
  }

  /** As when a person comes back to the window: the screen reads everything again. */
  async comeBack() {
    const answer = this.page.waitForResponse('**/graphql');
    await this.page.evaluate(() => window.dispatchEvent(new Event('visibilitychange')));
    await answer;
  }

  /** During these steps, the server carries out this operation, and its reply never arrives. */
  async losesReplyTo(operation, steps) {
    const lose = async (route) =>
      route.request().postData()?.includes(operation) ? (await route.fetch(), route.abort()) : route.fallback();
    await this.page.route('**/graphql', lose);
    await steps();
    await this.page.unroute('**/graphql', lose);
    this.faults.length = 0;
  }

  async save() {
    await this.press('Save');
    await this.page.getByRole('button', { name: 'Saved' }).waitFor();
  }

  /** Once the screen has loaded: no fault, nothing wider than the screen, no amount cut, and no serious or critical finding of axe. */
  async checkScreen() {
    const { page } = this;
    await page.getByRole('heading', { level: 1 }).waitFor();
    await page.waitForFunction(
      () => !document.querySelector('[aria-busy=true], [data-loading]') && document.getAnimations().length === 0,
    );
    if (await page.evaluate(() => !window.axe)) await page.evaluate(AXE);
    const violations = await page.evaluate(runAxe);
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    const findings = serious.flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
    );
    const overflow = await page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);
    const cut = await page.evaluate(findCutAmounts);
    expect({ faults: this.faults, findings, overflow: Math.max(0, overflow), cut }, page.url()).toEqual({
      cut: [],
      faults: [],
      findings: [],
      overflow: 0,
    });
  }
}

/** Returns the function that opens a fresh browser context on the server. */
export function useBrowser(server, flags = THRIFTY) {
  if (process.env.CHAINPLAN_BROWSER === 'firefox') return useFirefox(server);
  return useVisits(server, (downloads) => launchChromium(flags, downloads), ['clipboard-read', 'clipboard-write']);
}

export function useFirefox(server) {
  return useVisits(server, launchFirefox);
}

function useVisits(server, launch, permissions) {
  let browser, downloads;
  beforeAll(async () => void (browser = await launch((downloads = temporaryFolder()))));
  afterAll(async () => {
    await browser?.close();
    fs.rmSync(downloads, { recursive: true, force: true });
  });
  return async ({ client, ...options } = {}) => {
    const context = await browser.newContext({
      locale: 'en-GB',
      viewport: { width: 1400, height: 900 },
      reducedMotion: 'reduce',
      permissions,
      ...options,
    });
    if (client)
      await context.addCookies([...client.cookies].map(([name, value]) => ({ name, value, url: server.url })));
    const visitor = new Visitor(await context.newPage(), server.url, downloads);
    onTestFailed(async () => {
      const { page, faults } = visitor;
      if (!page.isClosed()) console.error(page.url(), faults, await page.locator('body').innerText());
    });
    // A request that a test holds back would otherwise fail the run when the browser closes under it.
    onTestFinished(() => visitor.page.isClosed() || visitor.page.unrouteAll({ behavior: 'ignoreErrors' }));
    return visitor;
  };
}
