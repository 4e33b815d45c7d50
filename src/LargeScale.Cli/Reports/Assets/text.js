// Everything reaches the page as a text node, so an id from a user's file can never become markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function byId(id) {
  return document.getElementById(id);
}

// Text stays as it is. JSON has no infinity, so null stands for any number that is not finite.
function display(value) {
  if (typeof value === "string") return value;
  if (value === null) return "–";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e13)) return value.toExponential(2);
  const decimals = size >= 100 || Number.isInteger(value) ? 0 : size >= 0.1 ? 2 : 4;
  return value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}
