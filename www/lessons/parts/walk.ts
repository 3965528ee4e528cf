/** A vacancy and one marked atom on a patch of sites, to draw. No number in a lesson's text comes from it. */

import { lengthOf, plus, type Vector } from '../../views/camera.ts';

export interface Bond {
  to: number;
  /** It may cross the edge of a periodic patch. */
  displacement: Vector;
}

export interface Patch {
  sites: Vector[];
  /** From each site. */
  bonds: Bond[][];
}

/** One of some choices, each as likely as its weight. */
export function chooseBy<T>(choices: T[], weight: (choice: T) => number): T {
  let left = Math.random() * choices.reduce((sum, one) => sum + weight(one), 0);
  return choices.find((one) => (left -= weight(one)) < 0) ?? choices[0];
}

/** How many of the vacancy's jumps are remembered. */
const TRAIL = 40;

export class Walk {
  /** The jump under way, and the part of it that is done. */
  hop?: { bond: Bond; part: number };
  /** The sites that the vacancy has left, the latest last. */
  trail: number[] = [];
  /** The tracer's jumps, each from where it started. */
  tracerJumps: { from: number; displacement: Vector }[] = [];

  /** `rate` is relative. */
  constructor(
    readonly patch: Patch,
    public vacancy: number,
    public tracer: number,
    public rate: (bond: Bond) => number = () => 1,
  ) {}

  /** How many of the tracer's jumps were the reverse of its jump before. */
  get undone() {
    const isReverse = ({ displacement }: Walk['tracerJumps'][number], k: number) =>
      k > 0 && lengthOf(plus(displacement, this.tracerJumps[k - 1].displacement)) < 1e-6;
    return this.tracerJumps.filter(isReverse).length;
  }

  get isNearTracer() {
    return this.patch.bonds[this.vacancy].some(({ to }) => to === this.tracer);
  }

  /** Where the vacancy is drawn. */
  get vacancyPoint() {
    return this.between(this.vacancy, this.hop?.bond.to, 1);
  }

  /** Where the atom of a site is drawn. */
  pointOf(site: number) {
    return site === this.hop?.bond.to ? this.between(site, this.vacancy, -1) : this.patch.sites[site];
  }

  /** Makes one whole jump at once: the one under way, or else one at random, unless a `bond` is given. */
  jump(bond = this.hop?.bond ?? this.chooseBond()) {
    if (bond.to === this.tracer) {
      this.tracerJumps.push({ from: this.tracer, displacement: plus([0, 0, 0], bond.displacement, -1) });
      this.tracer = this.vacancy;
    }
    this.trail = [...this.trail.slice(1 - TRAIL), this.vacancy];
    this.vacancy = bond.to;
    this.hop = undefined;
  }

  /** Goes on at random for so many jumps, or a part of one. */
  advance(jumps: number) {
    for (let left = jumps; left > 0;) {
      const hop = (this.hop ??= { bond: this.chooseBond(), part: 0 });
      const taken = Math.min(left, 1 - hop.part);
      hop.part += taken;
      left -= taken;
      if (hop.part > 1 - 1e-9) this.jump();
    }
  }

  private chooseBond() {
    return chooseBy(this.patch.bonds[this.vacancy], this.rate);
  }

  /** A jump across the edge of the patch leaves on one side and arrives on the other. */
  private between(from: number, to: number | undefined, sign: number) {
    const { sites } = this.patch;
    if (!this.hop || to === undefined) return sites[from];
    const { part, bond } = this.hop;
    const eased = part * part * (3 - 2 * part);
    return eased < 0.5
      ? plus(sites[from], bond.displacement, sign * eased)
      : plus(sites[to], bond.displacement, sign * (eased - 1));
  }
}
