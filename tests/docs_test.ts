// The manual: short pages, and links that lead somewhere.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { exists, ROOT } from "./support/process.ts";

const pagesIn = (folder) =>
  [...Deno.readDirSync(join(ROOT, folder))].filter(({ name }) => name.endsWith(".md")).map(({ name }) =>
    join(folder, name)
  );
const PAGES = ["README.md", "CHANGELOG.md", ...pagesIn("docs"), ...pagesIn("docs/models")];
const textOf = (page) => Deno.readTextFileSync(join(ROOT, page));
const anchorsOf = (page) =>
  textOf(page).match(/(?<=^#+ ).*/gm).map((heading) =>
    heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
  );

Deno.test("no page has much more than 1,400 words", () => {
  for (const page of PAGES) assert.ok(textOf(page).match(/\S*\w\S*/g).length <= 1450, page);
});

Deno.test("every link leads to a file and a heading, and an index to every page", () => {
  for (const page of PAGES) {
    for (const [link, path, anchor] of textOf(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(exists(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)), `${page}: ${link}`);
    }
    const isListed = textOf("README.md").includes(`(${page})`) ||
      textOf("docs/README.md").includes(`(${page.slice(5)})`);
    assert.ok(page === "README.md" || isListed, page);
  }
});
