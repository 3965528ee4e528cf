/** Makes a page's solver as slow as a test needs, on any machine, by holding calls back from its workers. */

/** Run it before the page loads. Nothing is held until `holdSolves`. */
export const installGate = (page) =>
  page.addInitScript(() => {
    const gate = (window.gate = { fewest: Infinity, held: [], workers: [] });
    window.Worker = class extends Worker {
      /** The count of temperatures in each solve that it was given. */
      calls = [];

      constructor(...args) {
        super(...args);
        gate.workers.push(this);
      }

      postMessage(message) {
        const count = message.args?.[0]?.temperatures?.length;
        const solves = ['report', 'solve'].includes(message.method);
        if (solves && count >= gate.fewest) return void gate.held.push(() => this.postMessage(message));
        if (solves) this.calls.push(count);
        super.postMessage(message);
      }

      terminate() {
        this.stopped = true;
        super.terminate();
      }
    };
  });

/** Holds every solve of at least `fewest` temperatures, and lets the others go. */
export const holdSolves = (page, fewest = 1) =>
  page.evaluate((fewest) => {
    window.gate.fewest = fewest;
    for (const send of window.gate.held.splice(0)) send();
  }, fewest);

export const releaseSolves = (page) => holdSolves(page, Infinity);

/** For each worker that still runs, the count of temperatures in each solve that it was given. */
export const solvesByWorker = (page) =>
  page.evaluate(() => window.gate.workers.filter(({ stopped }) => !stopped).map(({ calls }) => calls));
