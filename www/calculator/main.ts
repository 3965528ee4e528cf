/** The hosted calculator. */

import { hosted } from '../solver/hosted.ts';
import { mountCalculator } from './mount.ts';

mountCalculator(document.body, {
  platform: hosted,
  links: {
    lessons: 'lessons/index.html',
    manual: 'manual/index.html',
    licences: 'third-party-licenses.txt',
    offline: 'latticewalk-offline.html',
    widget: 'latticewalk-widget.js',
  },
});
