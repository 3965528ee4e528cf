/** Starts workers and compiles modules under a page's content-security policy, or names the directive that forbids it. */

import { SolverError } from './fault.ts';

interface TrustedTypes {
  createPolicy(name: string, rules: { createScriptURL(url: string): string }): { createScriptURL(url: string): string };
}

const POLICY = 'latticewalk';

/** The refusal for something that the page's policy forbids. */
export const forbidden = (what: string, mend: string) =>
  new SolverError({
    code: 'unsupported',
    path: '',
    message: `This page's content-security policy forbids ${what}. ${mend}`,
  });

let policy: ReturnType<TrustedTypes['createPolicy']> | undefined;

/** Under Trusted Types a worker's address must come from a policy. Ours is made only where a plain one is refused. */
export function startWorker(url: string, options?: WorkerOptions) {
  try {
    return new Worker(policy?.createScriptURL(url) ?? url, options);
  } catch (error) {
    const { trustedTypes } = globalThis as { trustedTypes?: TrustedTypes };
    if (policy || !trustedTypes || !(error instanceof TypeError)) throw error;
    try {
      policy = trustedTypes.createPolicy(POLICY, { createScriptURL: (url) => url });
    } catch {
      throw forbidden("the solver's worker", `Add "${POLICY}" to its trusted-types directive.`);
    }
    return startWorker(url, options);
  }
}

/** The directive that last blocked each address. The browser tells a script nothing else of why a load failed. */
const blocked = new Map<string, string>();

globalThis.addEventListener?.('securitypolicyviolation', ({ blockedURI, effectiveDirective, disposition }) => {
  if (disposition === 'enforce') blocked.set(blockedURI, effectiveDirective);
});

/** How long after a failure the browser may take to report the violation behind it. */
const REPORT_MS = 100;

/** The directive that blocked an address, if one did. A report cuts an address short, to `blob` or to its origin. */
export async function directiveBlocking(url: string) {
  await new Promise((reported) => setTimeout(reported, REPORT_MS));
  return [...blocked].find(([start]) => start && url.startsWith(start))?.[1];
}

/** The refusal for a worker from a blob that failed to start, if the policy is why. */
export async function whyNoWorker() {
  const isBlocked = (await directiveBlocking('blob:')) === 'worker-src';
  return isBlocked ? forbidden("the solver's worker", 'Add "worker-src blob:" to it.') : undefined;
}

/** Throws if the policy lets no WebAssembly compile, not even the empty module. */
export async function checkWebAssembly() {
  const EMPTY = new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  await WebAssembly.compile(EMPTY).catch(() => {
    throw forbidden('WebAssembly', `Add 'wasm-unsafe-eval' to its script-src directive.`);
  });
}
