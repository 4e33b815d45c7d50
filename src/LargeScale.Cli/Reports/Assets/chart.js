function svgElement(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// The smallest of 1, 2 or 5 times a power of ten that covers the span in at most `count` steps.
function tickStep(span, count) {
  const power = 10 ** Math.floor(Math.log10(span / count));
  return Math.max(1, [1, 2, 5, 10].map(factor => factor * power).find(step => step * count >= span));
}

// The error against the iteration, on a logarithmic scale. An error of zero is drawn on the floor.
function convergenceChart({ measure, target, iterations, errors, seconds }, width, height) {
  const [left, right, top, bottom] = [44, width - 12, 20, height - 34];
  const decades = [...errors, target].filter(error => error > 0).map(Math.log10);
  const high = Math.ceil(decades.length > 0 ? Math.max(...decades) : 0);
  const low = Math.floor(Math.min(high - 1, ...decades) - 0.01);
  const last = Math.max(1, iterations.at(-1));
  const x = iteration => left + (right - left) * iteration / last;
  const y = error => bottom - (bottom - top) * (error > 0 ? Math.log10(error) - low : 0) / (high - low);

  const chart = svgElement("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${measure} by iteration` });
  const label = (text, x, y, anchor) => chart.append(svgElement("text", { x, y, "text-anchor": anchor }, text));
  const rule = (style, y) => chart.append(svgElement("line", { class: style, x1: left, x2: right, y1: y, y2: y }));

  for (let decade = high; decade >= low; decade -= tickStep(high - low, 7)) {
    rule("grid", y(10 ** decade));
    label(decade === 0 ? "1" : `1e${decade}`, left - 6, y(10 ** decade) + 4, "end");
  }
  for (let iteration = 0; iteration <= last; iteration += tickStep(last, 10)) {
    label(display(iteration), x(iteration), bottom + 15, "middle");
  }
  label(measure, 0, 9, "start");
  label("Iteration", (left + right) / 2, height - 2, "middle");
  if (target > 0) {
    rule("target", y(target));
    label("target", left + 4, y(target) - 4, "start");
  }

  const known = [...errors.keys()].filter(i => errors[i] !== null);
  const points = known.map(i => `${x(iterations[i])},${y(errors[i])}`).join(" ");
  chart.append(svgElement("polyline", { class: "curve", points }));
  for (const i of known.length <= 100 ? known : []) {
    const hint = `Iteration ${iterations[i]}: ${errors[i].toExponential(2)} after ${display(seconds[i])} s`;
    chart.append(svgElement("circle", { cx: x(iterations[i]), cy: y(errors[i]), r: 3 }, svgElement("title", {}, hint)));
  }
  return chart;
}
