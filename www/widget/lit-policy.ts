/**
 * Lit makes a Trusted Types policy as it loads, and throws if the page allows none of that name. No element is then
 * defined, so this is loaded before Lit, and writes the reason where each widget would be.
 */

const MESSAGE =
  "This page's content-security policy forbids the widget. " +
  'Add "lit-html latticewalk" to its trusted-types directive.';

function explain() {
  if (customElements.get('lattice-walk')) return;
  for (const element of document.querySelectorAll('lattice-walk')) {
    const shown = element.shadowRoot ?? element.attachShadow({ mode: 'open' });
    shown.textContent = MESSAGE;
  }
}

addEventListener('securitypolicyviolation', ({ effectiveDirective, sample }) => {
  if (effectiveDirective !== 'trusted-types' || sample !== 'lit-html') return;
  if (document.readyState === 'loading') addEventListener('DOMContentLoaded', explain);
  else explain();
});
