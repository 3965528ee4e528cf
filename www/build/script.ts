/** `file?script` imports the code of a worker, bundled, as a string. */

import { build, type Plugin, type Rolldown } from 'vite';
import { withoutDefaultWasm } from './plugins.ts';
import { moduleAliases } from './quick.ts';

export function script(): Plugin {
  return {
    name: 'script',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith('?script')) return null;
      const { output } = (await build({
        configFile: false,
        logLevel: 'warn',
        resolve: { alias: moduleAliases },
        plugins: [withoutDefaultWasm()],
        build: {
          target: this.environment.config.build.target,
          write: false,
          modulePreload: false,
          rolldownOptions: { input: id.split('?')[0], output: { format: 'iife' } },
        },
      })) as Rolldown.RolldownOutput;
      return { code: `export default ${JSON.stringify(output[0].code)};`, moduleType: 'js' };
    },
  };
}
