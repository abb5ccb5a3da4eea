/**
 * Detects which scene nodes have moved. Neither engine reports that, so each query of the scene compares a node's
 * transform with a snapshot of it, which is far cheaper than computing its world matrix.
 *
 * With a thousand meshes, cache misses dominate. So the snapshots are rows of shared arrays (pages), in the order in
 * which the nodes were first seen, and a traversal tries the next row before it looks a node up. With an array per
 * node, such queries take about a quarter longer. A page is garbage-collected with the last of its nodes.
 */

/** What an engine must supply about its scene graph. */
export interface NodeReader<Node> {
  /** A number that no other node has. */
  idOf(node: Node): number;
  /** Returns the parent, unwrapped from any Vue proxy. The engine holds a proxy if the node was added through one. */
  parentOf(node: Node): Node | null;
  /** Stores the node's local transform in up to 17 `numbers` from `at`, and returns whether it has changed. */
  updateSnapshot(numbers: Float64Array, at: number, node: Node): boolean;
}

/** Whether `node` is `ancestor` or lies beneath it. Neither may be a Vue proxy. */
export function isWithin<Node>(parentOf: (node: Node) => Node | null, node: Node, ancestor: Node | null): boolean {
  let above: Node | null = ancestor && node;
  while (above && above !== ancestor) above = parentOf(above);
  return above !== null;
}

// The columns of a row. A stamp is a version number of a node's world transform.
const ID = 0;
const STAMP = 1;
const PARENT_STAMP = 2;
const TRANSFORM = 3;
/** The first of a row's last 9 columns, which are for the caller's own use. */
export const FIRST_FREE_COLUMN = 20;
const ROW_LENGTH = 29;
const PAGE_LENGTH = 128 * ROW_LENGTH;

const NO_PAGE = /* @__PURE__ */ new Float64Array(0);
const rows = new WeakMap<object, { page: Float64Array; at: number }>();
let lastPage = NO_PAGE;
let used = 0;
let lastStamp = 0;

function addRow(node: object): { page: Float64Array; at: number } {
  if (used === lastPage.length) {
    lastPage = new Float64Array(PAGE_LENGTH).fill(NaN);
    used = 0;
  }
  const row = { page: lastPage, at: used };
  used += ROW_LENGTH;
  rows.set(node, row);
  return row;
}

/** A traversal of nodes, during which none may move. Ancestors that consecutive nodes share are checked only once. */
export class NodeCursor<Node> {
  /** The page and the offset of the row of the node that was stamped last. */
  page: Float64Array = NO_PAGE;
  at = 0;

  private readonly reader: NodeReader<Node>;
  /** That node's parent, and the parent's stamp. */
  private parent: Node | null = null;
  private parentStamp = 0;
  /** That node's `depth` ancestors from the root down, and their stamps. The arrays never shrink, which would allocate. */
  private readonly ancestors: (Node | null)[] = [];
  private readonly stamps: number[] = [];
  private depth = 0;

  constructor(reader: NodeReader<Node>) {
    this.reader = reader;
  }

  /** Returns the node's stamp: a number that changes when the node or an ancestor is moved or reparented. */
  stamp(node: Node): number {
    const { reader } = this;
    const parent = reader.parentOf(node);
    if (parent !== this.parent) this.enter(parent);
    this.at += ROW_LENGTH;
    if (this.at >= this.page.length || this.page[this.at + ID] !== reader.idOf(node)) this.seek(node);
    const { page, at } = this;
    if (reader.updateSnapshot(page, at + TRANSFORM, node) || page[at + PARENT_STAMP] !== this.parentStamp) {
      page[at + PARENT_STAMP] = this.parentStamp;
      page[at + STAMP] = ++lastStamp;
    }
    return page[at + STAMP];
  }

  /** Ends the traversal and drops the references to its nodes. The cursor can then be used again. */
  close(): void {
    this.enter(null);
    this.page = NO_PAGE;
  }

  private seek(node: Node): void {
    const { page, at } = rows.get(node as object) ?? addRow(node as object);
    page[at + ID] = this.reader.idOf(node);
    this.page = page;
    this.at = at;
  }

  /** Makes `parent` the last of `ancestors`, and stamps it if it was not among them. */
  private enter(parent: Node | null): void {
    const { ancestors, stamps } = this;
    let index = this.depth - 1;
    while (index >= 0 && ancestors[index] !== parent) index--;
    if (parent && index < 0) {
      const stamp = this.stamp(parent);
      stamps[this.depth] = stamp;
      ancestors[this.depth++] = parent;
    } else while (this.depth > index + 1) ancestors[--this.depth] = null;
    this.parent = parent;
    this.parentStamp = parent ? stamps[this.depth - 1] : 0;
  }
}
