import { outOfRange } from '../../arguments.js';
import { createMeshData } from '../../mesh/mesh.js';
import { Refitter } from '../build/refit.js';
import type { Attachment } from '../scene/attachment.js';
import type { Placed } from '../scene/centre.js';
import { type DecalEngine, showPieces } from '../scene/decal.js';
import type { DecalPiece, KeptVertices } from '../scene/piece.js';
import type { Host, PieceGeometry } from '../scene/reader.js';
import type { DecalSettings } from '../scene/settings.js';

/** A decal as it once was. It is shown again from its vertices, since a new cut would see the scene as it is by then. */
export class KeptPrint<Node extends object, Mesh extends Node> implements Placed<Node, Mesh> {
  readonly attachment: Attachment | null;

  private readonly keptSettings: DecalSettings<Node, Mesh>;
  /** The main piece is the first. */
  private readonly pieces: { host: Host<Mesh> | null; vertices: KeptVertices }[];

  /** The decal must have been shown. */
  constructor(main: DecalPiece<Node, Mesh>) {
    this.attachment = main.attachment;
    this.keptSettings = main.settings() as DecalSettings<Node, Mesh>;
    this.pieces = [main, ...main.secondaryPieces()]
      .filter((piece) => !piece.isDisposed())
      .map((piece) => ({ host: piece.presentHost(), vertices: piece.vertices as KeptVertices }));
  }

  presentHost(): Host<Mesh> | null {
    return this.pieces[0].host;
  }

  settings(): DecalSettings<Node, Mesh> {
    return this.keptSettings;
  }

  /** Makes `main` what it was, on its hosts as they are posed now. A piece whose host is gone is left out. */
  restore<Hit, Material>(
    engine: DecalEngine<Node, Mesh, Hit, Material>,
    fn: string,
    main: DecalPiece<Node, Mesh>,
  ): void {
    if (main.attachment === this.attachment) return;
    const { reader } = engine;
    const [first, ...others] = this.pieces.map(({ host: kept, vertices }): PieceGeometry<Mesh> | null => {
      if (!kept) return null;
      const [host] = reader.lodsOf(kept);
      reader.meshes.refreshSurface(host.mesh);
      const mesh = reader.readHost(createMeshData(), host);
      if (mesh.positions.length !== vertices.coverage.hostLength) return null;
      const [positions, normals, uvs, indices] = [
        vertices.positions,
        vertices.normals,
        vertices.uvs,
        vertices.indices,
      ].map((values) => Array.from(values));
      const decal = { ...vertices, positions, normals, uvs, indices };
      // A fork has fitted no pose yet, so it moves every vertex that depends on one.
      Refitter.of(decal, mesh)?.fork().update(positions, mesh);
      return { host, mesh, decal };
    });
    if (!first) outOfRange(fn, 'decal', 'from a host that still has its geometry, but that is gone');
    main.attachment = this.attachment;
    showPieces(engine, main, [first, ...others.filter((piece) => piece !== null)], this.keptSettings);
  }
}
