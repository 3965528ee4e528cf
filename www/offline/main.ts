/** latticewalk-offline.html: the calculator, or with `#lessons` or `#lesson=SLUG` the lessons. */

import { mountCalculator } from '../calculator/mount.ts';
import { Lessons } from '../lessons/lessons.ts';
import { inlineWhole } from '../solver/inline-whole.ts';
import { defineWidget } from '../widget/element.ts';

defineWidget(inlineWhole, location.href);

/** The build writes their texts into the page. */
const { textContent } = document.querySelector<HTMLTemplateElement>('#licences')!.content;
const licences = URL.createObjectURL(new Blob([textContent], { type: 'text/plain;charset=utf-8' }));

const lessons = new Lessons();
lessons.links = { calculator: '#calculator', lesson: (slug) => (slug ? `#lesson=${slug}` : '#lessons') };
/** Made when first wanted and then only hidden, so that the work in it outlasts a visit to the lessons. */
let calculator: HTMLElement | undefined;

function route() {
  const match = /^#lessons?(?:=(.*))?$/.exec(location.hash);
  if (match) {
    lessons.lesson = match[1];
    if (!lessons.isConnected) document.body.append(lessons);
    scrollTo(0, 0);
  } else {
    lessons.remove();
    if (!calculator) {
      calculator = document.body.appendChild(document.createElement('div'));
      mountCalculator(calculator, { platform: inlineWhole, links: { lessons: '#lessons', licences } });
    }
  }
  if (calculator) calculator.hidden = Boolean(match);
}

addEventListener('hashchange', route);
route();
