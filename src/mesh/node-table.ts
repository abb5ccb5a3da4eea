/**
 * Tells which nodes have moved. Neither engine does, so each search compares the numbers that place a node with those
 * that it last had, which costs a small part of computing its matrix.
 *
 * Over a thousand tiles the time goes to fetching memory. So the numbers lie side by side, a row for each node in the
 * order first met, and the next node is looked for in the next row before it is looked up. The rows are in pages, each
 * of which is collected with the last of its nodes.
 */

/** How an engine's nodes are placed. */
export interface NodeReader<Node> {
  /** A number that no other node has. */
  idOf(node: Node): number;
  /** Never a Vue proxy, though the engine holds one if the node was added through it. */
  parentOf(node: Node): Node | null;
  /** Keeps what places the node under its parent, in up to 17 `numbers` from `at`. Returns whether that has changed. */
  noteTransform(numbers: Float64Array, at: number, node: Node): boolean;
}

/** Whether `node` is `ancestor` or lies beneath it. Neither may be a Vue proxy. */
export function isWithin<Node>(parentOf: (node: Node) => Node | null, node: Node, ancestor: Node | null): boolean {
  let above: Node | null = ancestor && node;
  while (above && above !== ancestor) above = parentOf(above);
  return above !== null;
}

// The columns of a row.
const ID = 0;
const STAMP = 1;
const PARENT_STAMP = 2;
const TRANSFORM = 3;
/** From here on, the 9 columns that are left are the caller's. */
export const FREE_COLUMNS = 20;
const ROW = 29;
const PAGE = 128 * ROW;

const NO_PAGE = /* @__PURE__ */ new Float64Array(0);
const rows = new WeakMap<object, { page: Float64Array; at: number }>();
let lastPage = NO_PAGE;
let used = 0;
let lastStamp = 0;

function addRow(node: object, id: number): { page: Float64Array; at: number } {
  if (used === lastPage.length) {
    lastPage = new Float64Array(PAGE).fill(NaN);
    used = 0;
  }
  const row = { page: lastPage, at: used };
  lastPage[used + ID] = id;
  used += ROW;
  rows.set(node, row);
  return row;
}

/** One walk over nodes that do not move meanwhile. It checks the ancestors that neighbours share once. */
export class NodeCursor<Node> {
  /** The row of the last node that was stamped. */
  page: Float64Array = NO_PAGE;
  at = 0;

  private readonly reader: NodeReader<Node>;
  /** That node's parent, and the parent's stamp. */
  private parent: Node | null = null;
  private parentStamp = 0;
  /** Its ancestors from the root down, with their stamps. */
  private readonly ancestors: Node[] = [];
  private readonly stamps: number[] = [];

  constructor(reader: NodeReader<Node>) {
    this.reader = reader;
  }

  /** A number that stays the same until the node, or an ancestor, is moved or given another parent. */
  stamp(node: Node): number {
    const { reader } = this;
    const parent = reader.parentOf(node);
    if (parent !== this.parent) this.enter(parent);
    this.at += ROW;
    if (this.at >= this.page.length || this.page[this.at + ID] !== reader.idOf(node)) this.seek(node);
    const { page, at } = this;
    if (reader.noteTransform(page, at + TRANSFORM, node) || page[at + PARENT_STAMP] !== this.parentStamp) {
      page[at + PARENT_STAMP] = this.parentStamp;
      page[at + STAMP] = ++lastStamp;
    }
    return page[at + STAMP];
  }

  /** Ends the walk, and lets go of its nodes. The cursor may then begin another. */
  close(): void {
    this.enter(null);
  }

  private seek(node: Node): void {
    const { page, at } = rows.get(node as object) ?? addRow(node as object, this.reader.idOf(node));
    this.page = page;
    this.at = at;
  }

  /** Goes to the children of `parent`. */
  private enter(parent: Node | null): void {
    const { ancestors, stamps } = this;
    let level = ancestors.length - 1;
    while (level >= 0 && ancestors[level] !== parent) level--;
    if (parent && level < 0) {
      stamps.push(this.stamp(parent));
      ancestors.push(parent);
    } else {
      while (ancestors.length > level + 1) {
        ancestors.pop();
        stamps.pop();
      }
    }
    this.parent = parent;
    this.parentStamp = parent ? stamps[stamps.length - 1] : 0;
  }
}
