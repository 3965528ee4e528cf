// Times one function of one build's module: `node wasm-job.mjs BUILD FUNCTION`, with the problem on stdin.
import { readFileSync } from 'node:fs';
import { freshModule, median, worstError } from './measure.mjs';

const [build, call] = process.argv.slice(2);
const problem = JSON.parse(readFileSync(0, 'utf8'));
const api = await freshModule(build);
try {
  let result;
  const ms = median(() => (result = api[call](problem)));
  console.log(JSON.stringify({ ms, megabytes: api.megabytes(), error: worstError(result) }));
} catch (error) {
  // A refusal has a code, and a crash has none.
  if (!error.code) throw error;
  console.log('{}');
}
