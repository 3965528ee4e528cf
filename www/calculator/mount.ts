import type { Platform } from '../solver/client.ts';
import { Calculator } from './calculator.ts';
import { App, type Links } from './state/app.ts';
import { Workers } from './state/workers.ts';

interface Options {
  platform: Platform;
  links: Links;
}

/** Adds the calculator to a page, and opens the address's problem, the stored one or an example. */
export function mountCalculator(parent: Element, { platform, links }: Options) {
  const workers = new Workers(platform, navigator.hardwareConcurrency || 1);
  workers.warmUp();
  return parent.appendChild(new Calculator(new App(workers, links)));
}
