// The class tree. It is a flat list of rows, of which only those in sight are in the document.

/**
 * A group of equivalent classes. The first is owl:Thing.
 * @typedef {object} ClassNode
 * @property {string} label
 * @property {string[]} iris
 * @property {[number, boolean][]} parents Each with whether it is only inferred.
 * @property {number[]} types
 * @property {string} instances
 * @property {number} level
 * @property {boolean} unsatisfiable
 *
 * @typedef {{ node: number, depth: number, inferred: boolean, open: boolean }} Row
 */

const ROW_HEIGHT = 26;
const INDENT = 18;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const tree = byId("tree");
const search = /** @type {HTMLInputElement} */ (byId("search"));

/** @type {ClassNode[]} */
const nodes = JSON.parse(byId("data").textContent ?? "[]");
/** @type {[number, boolean][][]} */
const children = nodes.map(() => []);
for (const [child, { parents }] of nodes.entries()) {
  for (const [parent, inferred] of parents) children[parent].push([child, inferred]);
}
const haystack = nodes.map(({ label, iris }) => `${label} ${iris.join(" ")}`.toLowerCase());

/** @type {Row[]} */
let rows = [];
let current = 0;

/**
 * Strings become text, never markup.
 * @param {string} name
 * @param {Record<string, string>} attributes
 * @param {(string | Node)[]} content
 */
function element(name, attributes, ...content) {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...content);
  return made;
}

/**
 * @param {number} node
 * @param {boolean} inferred
 */
function tags(node, inferred) {
  return [
    ...(inferred ? [element("span", { class: "tag" }, "inferred")] : []),
    ...(nodes[node].unsatisfiable ? [element("span", { class: "tag bad" }, "unsatisfiable")] : []),
  ];
}

function drawRows() {
  byId("rows").style.height = `${rows.length * ROW_HEIGHT}px`;
  const first = Math.floor(tree.scrollTop / ROW_HEIGHT);
  const items = rows.slice(first, first + Math.ceil(tree.clientHeight / ROW_HEIGHT) + 1).map((row, offset) => {
    const index = first + offset;
    const attributes = {
      id: `row-${index}`,
      role: "treeitem",
      "aria-level": `${row.depth + 1}`,
      "aria-selected": `${index === current}`,
      ...(children[row.node].length > 0 ? { "aria-expanded": `${row.open}` } : {}),
    };
    const item = element("div", attributes, nodes[row.node].label, ...tags(row.node, row.inferred));
    Object.assign(item.style, { top: `${index * ROW_HEIGHT}px`, paddingLeft: `${row.depth * INDENT}px` });
    item.addEventListener("click", () => {
      setOpen(index, !row.open);
      select(index);
    });
    return item;
  });
  byId("rows").replaceChildren(...items);
}

/** @param {number} node */
function drawDetails(node) {
  const { label, iris, parents, types, instances, level } = nodes[node];
  /** @type {(other: number, inferred: boolean) => (string | Node)[]} */
  const link = (other, inferred) => [
    element("a", { href: `#class-${other}` }, nodes[other].label),
    ...tags(other, inferred),
  ];
  /** @type {[string, (string | Node)[][]][]} */
  const sections = [
    ["Class", [[element("strong", {}, label), ...tags(node, false)], ...iris.map((iri) => [iri])]],
    ["Level", [[`${level}`]]],
    ["Subclass of", parents.map(([parent, inferred]) => link(parent, inferred))],
    ["Member of", types.map((type) => link(type, false))],
    ["Direct instances", instances ? [[instances]] : []],
  ];
  byId("details").replaceChildren();
  for (const [term, entries] of sections.filter(([, entries]) => entries.length > 0)) {
    byId("details").append(element("dt", {}, term));
    for (const entry of entries) byId("details").append(element("dd", {}, ...entry));
  }
}

/** @param {number} index */
function select(index) {
  current = Math.max(0, Math.min(index, rows.length - 1));
  // The list must have its height before it can be scrolled.
  drawRows();
  const top = current * ROW_HEIGHT;
  tree.scrollTop = Math.min(top, Math.max(tree.scrollTop, top + ROW_HEIGHT - tree.clientHeight));
  drawRows();
  tree.setAttribute("aria-activedescendant", `row-${current}`);
  if (rows.length > 0) drawDetails(rows[current].node);
  else byId("details").replaceChildren();
}

/**
 * @param {number} index
 * @param {boolean} open
 */
function setOpen(index, open) {
  const row = rows[index];
  let end = index + 1;
  while (end < rows.length && rows[end].depth > row.depth) end++;
  const below = open ? children[row.node] : [];
  row.open = below.length > 0;
  const inserted = below.map(([node, inferred]) => ({ node, inferred, depth: row.depth + 1, open: false }));
  rows = rows.slice(0, index + 1).concat(inserted, rows.slice(end));
}

/**
 * Shows the tree, opened down to a node.
 * @param {number} node
 */
function reveal(node) {
  // In a stated tree the parents may go round in a circle, and never reach the top.
  const path = new Set([node]);
  for (const step of path) if (nodes[step].parents.length > 0) path.add(nodes[step].parents[0][0]);
  const [top, ...steps] = [...path].reverse();
  rows = [{ node: top, depth: 0, inferred: false, open: false }];
  let index = 0;
  for (const step of steps) {
    setOpen(index, true);
    while (rows[++index].node !== step);
  }
  setOpen(index, true);
  search.value = "";
  byId("found").textContent = "";
  select(index);
}

search.addEventListener("input", () => {
  const wanted = search.value.trim().toLowerCase();
  if (wanted === "") return reveal(0);
  rows = haystack.flatMap((text, node) => (text.includes(wanted) ? { node, depth: 0, inferred: false, open: false } : []));
  byId("found").textContent = `${rows.length} found. In the list, Enter shows one in the tree.`;
  select(0);
});

search.addEventListener("keydown", (event) => {
  if (event.key !== "ArrowDown" && event.key !== "Enter") return;
  event.preventDefault();
  tree.focus();
});

tree.addEventListener("scroll", drawRows);

tree.addEventListener("keydown", (event) => {
  const row = rows[current];
  const page = Math.floor(tree.clientHeight / ROW_HEIGHT);
  const toggle = () => {
    setOpen(current, !row.open);
    select(current);
  };
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    ArrowDown: () => select(current + 1),
    ArrowUp: () => select(current - 1),
    PageDown: () => select(current + page),
    PageUp: () => select(current - page),
    Home: () => select(0),
    End: () => select(rows.length),
    ArrowRight: () => (row.open ? select(current + 1) : toggle()),
    ArrowLeft: () => (row.open ? toggle() : select(rows.findLastIndex((r, i) => i < current && r.depth < row.depth))),
    Enter: () => (search.value ? reveal(row.node) : toggle()),
    " ": toggle,
  };
  const action = actions[event.key];
  if (!row || !action) return;
  event.preventDefault();
  action();
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.focus();
});

document.addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest('a[href^="#class-"]') : null;
  if (!link) return;
  event.preventDefault();
  reveal(Number(link.getAttribute("href")?.slice("#class-".length)));
  tree.focus();
});

reveal(0);
