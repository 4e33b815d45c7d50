// Draws the links on a canvas and finds the one under a point. A screen point is world * scale + offset.
class MapView {
  static WIDTHS = 14;
  static SETTLE_MILLISECONDS = 120;

  constructor(canvas, links) {
    this.canvas = canvas;
    this.selected = -1;
    this.placed = [...links.ids.keys()].filter(i => links.ends.every(column => column[i] !== null));
    this.ends = this.project(links.ends);
    this.batches = this.batch(links);
    const lengths = Float64Array.from(this.placed, i => this.length(i)).sort();
    this.typicalLength = lengths[lengths.length >> 1];
  }

  // North is up, and degrees of longitude shrink with the latitude.
  project([x1, y1, x2, y2]) {
    const inDegrees = this.placed.every(i => Math.abs(x1[i]) <= 180 && Math.abs(y1[i]) <= 80);
    const squeeze = inDegrees ? Math.cos(y1[this.placed[0]] * Math.PI / 180) : 1;
    return [x1, y1, x2, y2].map((column, k) => Float64Array.from(column, value => (value ?? NaN) * (k % 2 ? -1 : squeeze)));
  }

  // Links of one colour and width share a path: a few dozen strokes draw any network.
  batch({ widths, bands, legend }) {
    const widest = this.placed.reduce((most, i) => Math.max(most, widths[i]), 0) || 1;
    const batches = [];
    for (const i of this.placed) {
      const level = Math.round(MapView.WIDTHS * widths[i] / widest);
      const layer = level * legend.length + bands[i];
      batches[layer] ??= { colour: legend[bands[i]].colour, share: level / MapView.WIDTHS, links: [] };
      batches[layer].links.push(i);
    }
    return batches.filter(Boolean);
  }

  length(link) {
    const [x1, y1, x2, y2] = this.ends;
    return Math.hypot(x2[link] - x1[link], y2[link] - y1[link]);
  }

  // Shows the given links, with at least `context` world units in view.
  fit(links = this.placed, context = 0) {
    const range = (from, to) => links.reduce(
      ([low, high], i) => [Math.min(low, from[i], to[i]), Math.max(high, from[i], to[i])], [Infinity, -Infinity]);
    const [[left, right], [top, bottom]] = [range(this.ends[0], this.ends[2]), range(this.ends[1], this.ends[3])];
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const scale = 0.92 * Math.min(width / Math.max(right - left, context), height / Math.max(bottom - top, context));
    this.scale = Number.isFinite(scale) ? scale : 1;
    this.isWhole = links === this.placed;
    if (this.isWhole) this.wholeScale = this.scale;
    this.x = (width - this.scale * (left + right)) / 2;
    this.y = (height - this.scale * (top + bottom)) / 2;
    this.draw();
  }

  pan(dx, dy) {
    this.x += dx;
    this.y += dy;
    this.slide();
  }

  zoom(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const scale = Math.min(Math.max(this.scale * factor, this.wholeScale / 4), this.wholeScale * 1e6);
    this.x = x - (x - this.x) * scale / this.scale;
    this.y = y - (y - this.y) * scale / this.scale;
    this.scale = scale;
    this.slide();
  }

  // During a gesture the last picture is only moved, which costs the same for any number of links.
  slide() {
    this.isWhole = false;
    const ratio = this.scale / this.drawn.scale;
    const [dx, dy] = [this.x - this.drawn.x * ratio, this.y - this.drawn.y * ratio];
    this.canvas.style.transform = `translate(${dx}px, ${dy}px) scale(${ratio})`;
    clearTimeout(this.pending);
    this.pending = setTimeout(() => this.draw(), MapView.SETTLE_MILLISECONDS);
  }

  draw() {
    const { canvas } = this;
    canvas.style.transform = "";
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    const widest = Math.min(Math.max(this.typicalLength * this.scale / 3, 3), 12);
    for (const { colour, share, links } of this.batches) {
      this.stroke(context, links, colour, 0.5 + share * widest);
    }
    if (this.selected >= 0) this.stroke(context, [this.selected], "#ffffff", 2 + widest);
    this.drawn = { scale: this.scale, x: this.x, y: this.y };
  }

  // Each link is drawn to the right of its centre line, so that both directions of a road show.
  stroke(context, links, colour, width) {
    const { clientWidth, clientHeight } = this.canvas;
    context.beginPath();
    for (const link of links) {
      const [ax, ay, bx, by] = this.onScreen(link, width / 2);
      if (Math.max(ax, bx) < 0 || Math.min(ax, bx) > clientWidth) continue;
      if (Math.max(ay, by) < 0 || Math.min(ay, by) > clientHeight) continue;
      context.moveTo(ax, ay);
      context.lineTo(bx, by);
    }
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.lineCap = width > 3 ? "round" : "butt";
    context.stroke();
  }

  onScreen(link, sideways) {
    const { scale, x, y, ends: [x1, y1, x2, y2] } = this;
    const dx = x2[link] - x1[link], dy = y2[link] - y1[link];
    const shift = sideways / (Math.sqrt(dx * dx + dy * dy) || 1);
    const left = x - dy * shift, top = y + dx * shift;
    return [x1[link] * scale + left, y1[link] * scale + top, x2[link] * scale + left, y2[link] * scale + top];
  }

  // The link within a finger's width of a screen point, or -1.
  linkAt(x, y) {
    let nearest = -1, least = 10 ** 2;
    for (const link of this.placed) {
      const [ax, ay, bx, by] = this.onScreen(link, 1);
      const dx = bx - ax, dy = by - ay;
      const along = Math.min(Math.max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0), 1);
      const distance = (ax + along * dx - x) ** 2 + (ay + along * dy - y) ** 2;
      if (distance < least) [nearest, least] = [link, distance];
    }
    return nearest;
  }
}
