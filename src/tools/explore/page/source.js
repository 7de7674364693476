// The program's text, with its errors and warnings in place.

/** The most characters of source in the status line. */
const LONGEST_SUBJECT = 200;
/** A remark quotes the source that it is about, if that has fewer characters. */
const QUOTED_BELOW = 30;

/**
 * The source within a span, on one line.
 * @param {Span} span
 */
function sourceText(span) {
  const pieces = places.pieces.filter((piece) => within(piece.span, span));
  const texts = pieces.map(({ text, span, kind }, index) => {
    const startsLine = index > 0 && pieces[index - 1].span[1] < span[0];
    return (startsLine ? " " : "") + (kind ? text : text.replace(/\s+/g, " ").replace(/^ /, startsLine ? "" : " "));
  });
  const characters = [...texts.join("")];
  return characters.slice(0, LONGEST_SUBJECT).join("") + (characters.length > LONGEST_SUBJECT ? "…" : "");
}

/** @returns {Drawing} */
function drawSource() {
  const files = page.source.parts.map((file, index) => {
    const lines = element("div", "source");
    file.lines.forEach((line, number) => lines.append(sourceLine(line, number + 1), ...remarks(line)));
    return element("div", "", index > 0 ? element("h3", "", file.name) : null, lines);
  });
  return { content: files, cut: page.source.cut };
}

/**
 * @param {Piece[]} pieces
 * @param {number} number
 */
function sourceLine(pieces, number) {
  const code = element("code", "");
  for (const { text, span, kind } of pieces) {
    const piece = linked(element("span", kind ?? "gap", text), span);
    for (const remark of page.remarks) {
      const label = remark.labels.findIndex(([place]) => within(span, place));
      if (label >= 0) piece.classList.add(label === 0 ? severity(remark) : "involved");
    }
    code.append(piece);
  }
  const line = element("div", "source-line", code);
  line.dataset.number = String(number);
  return line;
}

const severity = (/** @type {Remark} */ remark) => (remark.kind === "warning" ? "doubtful" : "wrong");

/**
 * What the errors and warnings say about the places that start in a line.
 * @param {Piece[]} line
 */
function remarks(line) {
  if (line.length === 0) return [];
  /** @type {Span} */
  const whole = [line[0].span[0], line[line.length - 1].span[1]];
  return page.remarks.flatMap((remark) =>
    remark.labels.flatMap(([span, label], index) => {
      if (!within([span[0], span[0]], whole) || (index > 0 && !label)) return [];
      const quoted = sourceText(span);
      const subject = label && quoted && quoted.length < QUOTED_BELOW ? element("code", "quoted", quoted) : null;
      if (index > 0) return [element("p", "remark", subject, ...withCode(label))];
      const heading = element("strong", "", remark.kind === "warning" ? "Warning: " : "", ...withCode(remark.message));
      // An error's advice is in the result.
      const help = remark.kind !== "error" ? helpOf(remark) : [];
      return [element("p", `remark ${severity(remark)}`, heading, subject, ...withCode(label), ...help)];
    }),
  );
}
