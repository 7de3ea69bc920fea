// Runs each page's code, in an empty project that has the package installed, and follows its links.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runChecks } from './project.js';
import { runPage } from './run-page.js';

function brokenLinks(page, text) {
  const prose = (markdown) => markdown.replace(/```.*?```/gs, '');
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  return [...prose(text).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, target, anchor]) => {
    const path = target ? join(dirname(page), target) : page;
    const headings = () =>
      [...prose(readFileSync(path, 'utf8')).matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title));
    return existsSync(path) && (!anchor || headings().includes(anchor)) ? [] : [`There is no ${link.slice(2, -1)}`];
  });
}

async function checkPage(page) {
  const text = readFileSync(page, 'utf8');
  const faults = brokenLinks(page, text);
  const skipped = await runPage(text, 'examples').catch((error) => void faults.push(error.message));
  if (faults.length > 0) throw new Error(faults.join('\n'));
  return skipped;
}

const manual = readdirSync('docs', { recursive: true }).filter((name) => /^(?!api\/).*\.md$/.test(name));
const all = ['README.md', 'examples/README.md', ...manual.map((name) => `docs/${name}`)];
const pages = process.argv.length > 2 ? process.argv.slice(2) : all;
await runChecks(pages.map((page) => [page, () => checkPage(page)]));
