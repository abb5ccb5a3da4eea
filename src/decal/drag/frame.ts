/** How a dragged decal is aimed at any centre, given how it was aimed at the start. */
import { multiplyQuats, type Quat, quat, rotate } from '../../math/quaternion.js';
import { addScaled, distance, dot, normalize, subtract, type Vec, vec3 } from '../../math/vector.js';
import { turnWithSurface } from '../../place/surface-turn.js';
import { shortestArc } from '../../rotation/arc.js';
import { aimCut, type Orientation, orientationOf } from '../cut/aim.js';
import { aimProjector, MIN_UP_SINE, type Projector } from '../cut/projector.js';
import { type Centre, findOwnCentre, meanNormalAt, withMeanNormal } from '../scene/centre.js';
import type { DecalCall } from '../scene/settings.js';
import type { KeptPrint } from './kept-print.js';

function rotated(q: Quat, v: Vec): Vec {
  const out = vec3();
  rotate(out, q, v);
  return out;
}

export class DragFrame<Node extends object, Mesh extends Node> {
  /** The decal's centre at the start, on its host as that is now. */
  readonly start: Centre<Mesh>;

  private readonly call: DecalCall<Node, Mesh>;
  /** The orientation of a decal that stays upright. Null if it turns with the surface. */
  private readonly upright: Orientation | null;
  /** How far a normal that was given at the start was from the surface's own. */
  private readonly normalBias: Vec | null = null;
  /** The start's projector, before the `angle` option, and the normal that the turn is measured from. */
  private readonly projector: Projector;
  private readonly turnNormal: Vec;

  constructor(call: DecalCall<Node, Mesh>, kept: KeptPrint<Node, Mesh>, upright: boolean) {
    const { cut } = call.settings;
    this.call = call;
    this.start = findOwnCentre(call, kept);
    const { contact, orientation, givenNormal, host } = this.start;
    const rightHanded = call.reader.isRightHanded(host.mesh);
    const { uprights } = orientation.isDragged ? orientationOf(cut, rightHanded) : orientation;
    this.upright = upright ? { uprights, facing: orientation.facing } : null;
    if (givenNormal && kept.attachment) {
      const attachment = { ...kept.attachment, givenNormal: null };
      const bare = findOwnCentre(call, { attachment, presentHost: () => host, settings: () => kept.settings() });
      this.normalBias = vec3();
      subtract(this.normalBias, contact.normal, bare.contact.normal);
    }
    const axis = { point: contact.point, normal: this.axisAt(this.start) };
    this.projector = aimProjector(axis, { ...cut, angle: 0 }, rightHanded, orientation.uprights);
    this.turnNormal = this.turnNormalAt(this.start);
  }

  /** Gives a centre its normal and its orientation. They depend on nothing but its place and the start. */
  aim(bare: Centre<Mesh>): Centre<Mesh> {
    const { start, normalBias } = this;
    const { size } = this.call.settings.cut;
    // The start's normal bias and up direction fade out over one length of the decal, so the first move does not jump.
    const nearness = Math.max(0, 1 - distance(bare.contact.point, start.contact.point) / Math.max(size[0], size[1]));
    const contact = { ...bare.contact, normal: bare.contact.normal.slice() };
    const centre = withMeanNormal(this.call, { ...bare, contact, orientation: start.orientation });
    const isBiased = normalBias && nearness > 0 && !bare.givenNormal;
    if (isBiased) {
      addScaled(contact.normal, contact.normal, normalBias, nearness);
      if (!normalize(contact.normal, contact.normal)) contact.normal.set(start.contact.normal);
    }
    const givenNormal = isBiased ? contact.normal : bare.givenNormal;
    return { ...centre, givenNormal, orientation: this.upright ?? this.turnedFor(centre, nearness) };
  }

  /** The projector at a centre that has been aimed. */
  projectorAt({ contact, orientation, host }: Centre<Mesh>): Projector {
    const { reader, settings } = this.call;
    return aimCut(contact, settings.cut, orientation, reader.isRightHanded(host.mesh)).projector;
  }

  private turnedFor(centre: Centre<Mesh>, nearness: number): Orientation {
    const { uprights, facing } = this.start.orientation;
    const { normal, top } = this.projector;
    const turnNormal = this.turnNormalAt(centre);
    const [turn, step] = [quat(), quat()];
    shortestArc(turn, normal, this.turnNormal, top);
    turnWithSurface(step, this.turnNormal, turnNormal, uprights[0], top);
    multiplyQuats(turn, step, turn);
    shortestArc(step, turnNormal, this.axisAt(centre), top);
    multiplyQuats(turn, step, turn);
    const turned = [this.upAt(nearness), uprights[1], uprights[2]].map((each) => rotated(turn, each));
    return { uprights: turned, facing, isDragged: true };
  }

  /**
   * The start's up direction. One that is near the normal makes a wrap's heading unstable, so away from the start it is laid
   * down into the surface, where it is the image's top. Level rows need it as it is.
   */
  private upAt(nearness: number): Vec {
    const { top } = this.projector;
    const up = vec3();
    normalize(up, this.start.orientation.uprights[0]);
    if (this.call.settings.cut.level) return up;
    return dot(up, top) > MIN_UP_SINE ? up.map((value, i) => nearness * value + (1 - nearness) * top[i]) : top;
  }

  /** The normal that the image is projected along, or that a wrap starts from. */
  private axisAt({ contact }: Centre<Mesh>): Vec {
    return (!this.call.settings.cut.wrap && this.start.orientation.facing) || contact.normal;
  }

  /** A wrap lies across the bumps under its centre, so it is turned by their mean normal. */
  private turnNormalAt(centre: Centre<Mesh>): Vec {
    const { wrap, size } = this.call.settings.cut;
    return wrap ? meanNormalAt(this.call, centre, Math.min(size[0], size[1]) / 2) : this.axisAt(centre);
  }
}
