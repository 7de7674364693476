// The editor. It takes the place of the explorer's Source pane: it shows remarks in place, and marks what is in focus.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, hoverTooltip, keymap, lineNumbers, placeholder, tooltips } from "@codemirror/view";
import { colours } from "./colouring.js";

/** @typedef {import("@codemirror/view").DecorationSet} Marks */

/** @type {import("@codemirror/state").StateEffectType<Marks>} */
const setMarks = StateEffect.define();
const marks = StateField.define({
  create: () => Decoration.none,
  update: (kept, { effects, docChanged }) => effects.find((effect) => effect.is(setMarks))?.value ?? (docChanged ? Decoration.none : kept),
  provide: (field) => EditorView.decorations.from(field),
});

/** The kind of change that the page makes, and not the reader. */
const REPLACE = "replace";

export class Editor {
  #language = new Compartment();
  #colouring = "";
  /**
   * For each position in the editor, which counts UTF-16 units from 0: the compiler's offset, in bytes from 1.
   * It is null while the panes are about an earlier text.
   * @type {number[] | null}
   */
  #offsets = null;

  /** @param {() => void} onEdit */
  constructor(onEdit) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      placeholder("Type a program, such as 1 + 2, or choose an example."),
      // Tab is not among these keys, so it leaves the editor.
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      this.#language.of([]),
      marks,
      tooltips({ parent: document.body }),
      hoverTooltip((_, position, side) => this.#typeTooltip(position, side)),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (docChanged) {
          this.#offsets = null;
          if (!transactions.some((transaction) => transaction.isUserEvent(REPLACE))) onEdit();
        } else if (transactions.some((transaction) => transaction.isUserEvent("select"))) {
          this.#selectAtCursor();
        }
      }),
    ];
    this.view = new EditorView({ parent: byId("editor"), extensions });
    this.view.dom.addEventListener("pointermove", (event) => this.#point(event));
    followers.push((span, origin) => this.#mark(span, origin));
  }

  /** Half of a surrogate pair is no text, and the compiler would refuse the question. */
  get text() {
    return this.view.state.doc.toString().toWellFormed();
  }

  /**
   * This can be undone.
   * @param {string} insert
   */
  replace(insert) {
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true, userEvent: REPLACE, annotations: isolateHistory.of("full") });
  }

  /** @param {Colouring} colouring */
  colour(colouring) {
    if (colouring.notation === this.#colouring) return;
    this.#colouring = colouring.notation;
    this.view.dispatch({ effects: this.#language.reconfigure(colours(colouring)) });
  }

  /** Shows the remarks of the page, which is about the present text. */
  follow() {
    this.#offsets = page.source.parts.length > 0 ? offsetsIn(this.text) : null;
    const diagnostics = page.remarks.flatMap((remark) =>
      remark.labels.flatMap(([span, label], index) => {
        const range = this.#rangeOf(span);
        if (!range || (index > 0 && !label)) return [];
        /** @type {import("@codemirror/lint").Diagnostic["severity"]} */
        const level = index > 0 ? "hint" : remark.kind === "warning" ? "warning" : "error";
        const renderMessage = () => element("span", "", ...(index > 0 ? withCode(label) : explained(remark)));
        return [{ ...range, severity: level, message: index > 0 ? label : remark.message, renderMessage }];
      }),
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), { effects: setMarks.of(Decoration.none) });
  }

  /** @param {Span} span */
  lineOf(span) {
    const range = this.#rangeOf(span);
    return range && this.view.state.doc.lineAt(range.from).number;
  }

  /** @param {Span} span */
  #rangeOf(span) {
    const [from, to] = span.map((offset) => this.#offsets?.indexOf(offset) ?? -1);
    return from < 0 || to < 0 ? null : { from, to };
  }

  /**
   * The smallest term around the character on one side of a position.
   * @param {number} position
   * @param {number} side
   */
  #termAt(position, side) {
    const start = this.#offsets?.[side < 0 ? position - 1 : position];
    return start === undefined ? null : (smallestAround([start, start + 1], places.terms) ?? null);
  }

  /** @param {PointerEvent} event */
  #point({ clientX: x, clientY: y, pointerType, buttons }) {
    if (!this.#offsets || pointerType === "touch" || buttons) return;
    const position = this.view.posAtCoords({ x, y }, false);
    // The nearest position is given even for a pointer that is far beyond the end of a line.
    const under = [position, position - 1].find((at) => {
      const box = at >= 0 && this.view.coordsForChar(at);
      return box && box.left <= x && x <= box.right && box.top - 3 <= y && y <= box.bottom + 3;
    });
    const span = (under === undefined ? null : this.#termAt(under, 1)) ?? selected;
    if (String(span) !== String(focused)) focusOn(span, this.view.dom);
  }

  /** Keys and fingers point with the cursor, or with a selection. */
  #selectAtCursor() {
    if (!this.#offsets) return;
    const { from, to, empty } = this.view.state.selection.main;
    const beside = [this.#termAt(from, 1), this.#termAt(from, -1)].filter((term) => term !== null);
    /** @type {Span} */
    const chosen = [this.#offsets[from], this.#offsets[to]];
    const span = smallestAround(chosen, empty ? beside : places.terms) ?? null;
    // The editor cannot be changed while it reports a change.
    queueMicrotask(() => select(span, this.view.dom));
  }

  /** @type {(position: number, side: number) => import("@codemirror/view").Tooltip | null} */
  #typeTooltip(position, side) {
    const span = this.#termAt(position, side);
    const type = span && places.types.get(String(span));
    if (!type) return null;
    const { from, to } = this.view.state.wordAt(position) ?? { from: position, to: position };
    return { pos: from, end: to, above: true, create: () => ({ dom: element("code", "type", type) }) };
  }

  /** @type {(span: Span | null, origin: Element | null) => void} */
  #mark(span, origin) {
    /** @type {(place: Span, name: string) => import("@codemirror/state").Range<Decoration>[]} */
    const decorate = (place, name) => {
      const range = this.#rangeOf(place);
      return range && range.from < range.to ? [Decoration.mark({ class: name }).range(range.from, range.to)] : [];
    };
    const family = span ? relatives(span) : new Set();
    const related = places.nodes.filter((node) => family.has(String(node.span))).flatMap((node) => decorate(node.span, "related"));
    const pointed = span ? decorate(span, "pointed") : [];
    this.view.dispatch({ effects: setMarks.of(Decoration.set([...pointed, ...related], true)) });
    // Only the editor scrolls: on a phone, the page must stay at the pane that the reader is in.
    if (pointed.length > 0 && origin !== this.view.dom) {
      const { top, bottom } = this.view.lineBlockAt(pointed[0].from);
      const frame = this.view.scrollDOM;
      if (top < frame.scrollTop || bottom > frame.scrollTop + frame.clientHeight) frame.scrollTop = top - frame.clientHeight / 3;
    }
  }
}

/**
 * All that a remark says about its own place.
 * @param {Remark} remark
 * @returns {Child[]}
 */
export function explained(remark) {
  const { kind, message, labels } = remark;
  const heading = element("strong", "", kind === "warning" ? "Warning: " : "", ...withCode(message));
  return [heading, ...withCode(labels[0]?.[1] ?? ""), ...helpOf(remark)];
}

/** @param {string} text */
function offsetsIn(text) {
  const offsets = [1];
  for (const character of text) {
    const [last, code] = [offsets[offsets.length - 1], character.codePointAt(0) ?? 0];
    if (code > 0xffff) offsets.push(last);
    offsets.push(last + (code < 0x80 ? 1 : code < 0x800 ? 2 : code <= 0xffff ? 3 : 4));
  }
  return offsets;
}
