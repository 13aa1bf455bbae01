// The serious faults that axe-core finds in a page's article, with everything unfolded.
async () => {
  const all = (selector) => [...document.querySelectorAll(`article ${selector}`)];
  all(".toggle-hidden").forEach((e) => e.classList.remove("toggle-hidden"));
  all("details").forEach((e) => (e.open = true));
  await Promise.allSettled(document.getAnimations().map((fading) => fading.finished));

  // Formulas are not checked, but axe would walk their thousands of parts. Keep only their size.
  const formulas = all("mjx-math").map((e) => [e, e.getBoundingClientRect()]);
  for (const [formula, { width, height }] of formulas) {
    Object.assign(formula.style, { width: `${width}px`, height: `${height}px` });
    formula.replaceChildren();
  }
  all("mjx-assistive-mml").forEach((e) => e.replaceChildren(e.textContent));

  // Contrast is slow to measure. Code and tables repeat a few colours, so take one of each.
  const ground = (e) => {
    const { background, opacity } = getComputedStyle(e);
    return `${background} ${opacity} ${e.matches("article") ? "" : ground(e.parentElement)}`;
  };
  const looks = new Set();
  for (const e of all(":is(pre span, td, th):not(:has(*))")) {
    const { color, font } = getComputedStyle(e);
    // axe passes over punctuation and lone characters, so those cannot stand for the rest.
    const look = `${/\w\w/.test(e.textContent)} ${color} ${font} ${ground(e)}`;
    e.classList.toggle("same-look", looks.has(look));
    if (e.checkVisibility()) looks.add(look);
  }
  axe.configure({ rules: [{ id: "color-contrast", selector: ":not(.same-look)" }] });

  const scope = { include: "article", exclude: "mjx-container" };
  const { violations } = await axe.run(scope, { resultTypes: ["violations"] });
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => [id, nodes.length, nodes[0].html, nodes[0].failureSummary]);
}
