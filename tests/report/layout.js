// What a reader would see wrong with the page, as JSON in <pre id="faults">.
const faults = [];
const box = (element) => element.getBoundingClientRect();
const slack = 1.5;

const column = box(document.querySelector("header"));
for (const element of document.querySelectorAll("h1, h2, h3, p, table, dl, figure, svg")) {
  if (box(element).right > column.right + slack || element.scrollWidth > column.width + slack) {
    faults.push(`wider than the page: ${element.textContent.trim().slice(0, 60)}`);
  }
}

for (const figure of document.querySelectorAll("figure")) {
  const name = figure.querySelector("figcaption b").textContent;
  const frame = box(figure.querySelector("svg"));
  const texts = [...figure.querySelectorAll("text")].filter((text) => text.textContent.trim());
  for (const text of texts) {
    const own = box(text);
    const out = [frame.left - own.left, own.right - frame.right, frame.top - own.top, own.bottom - frame.bottom];
    if (Math.max(...out) > slack) faults.push(`${name} cuts off "${text.textContent}"`);
  }
  // The box of slanted text is mostly empty, and a line's box is taller than its letters.
  const square = texts.filter((text) => Math.abs(text.getCTM().a * text.getCTM().b) < 1e-6);
  square.forEach((one, index) => {
    for (const other of square.slice(index + 1)) {
      const [a, b] = [box(one), box(other)];
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (Math.min(across, down) > 2 * slack) {
        faults.push(`${name} sets "${one.textContent}" over "${other.textContent}"`);
      }
    }
  });
}

for (const { name } of performance.getEntriesByType("resource")) faults.push(`loads ${name}`);
if (window.ran) faults.push("a name ran as a script");

const output = document.body.appendChild(document.createElement("pre"));
output.id = "faults";
output.hidden = true;
output.textContent = JSON.stringify(faults);
