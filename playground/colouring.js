// Colours in the editor. They must keep up with the keys, so they come from these rough lexers and not from the
// compiler's. They also tell CodeMirror which brackets are in strings and comments.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** @typedef {import("@codemirror/language").StringStream} Stream */
/** @typedef {{ comments: number, isInString: boolean }} Open What a line leaves open. Comments nest. */

const CURLY_FORMS = /^(define(-\w+)*|lambda|λ|fun|with|let\*?|letrec|rec|local|if0?|cond|else|case|type-case|and|or|seqn|begin|try|catch|test(\/exn)?|module\+|require|input|#lang)$/;

const STYLE = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.number, class: "number" },
  { tag: tags.string, class: "string" },
  { tag: tags.comment, class: "comment" },
]);

/** @param {Colouring} colouring */
export function colours(colouring) {
  const isCurly = colouring.notation === "curly";
  const comments = isCurly ? { line: ";", block: { open: "#|", close: "|#" } } : { line: "//", block: { open: "/*", close: "*/" } };
  const { open, close } = comments.block;
  const word = isCurly ? /^#\\.|^[^\s()[\]{}";'`,]+/u : /^[λ\\]|^[\p{L}\p{N}_']+/u;

  /** @type {(text: string, stream: Stream) => boolean} */
  const isKeyword = (text, stream) => {
    if (colouring.notation === "infix") return colouring.keywords.includes(text) || text === "λ" || text === "\\";
    return isCurly ? CURLY_FORMS.test(text) : stream.peek() === "(" || stream.peek() === "[";
  };

  /** @type {(stream: Stream, state: Open) => string | null} */
  const token = (stream, state) => {
    if (state.isInString || (state.comments === 0 && stream.eat('"'))) {
      stream.match(/^([^"\\]|\\.?)*/);
      state.isInString = !stream.eat('"');
      return "string";
    }
    if (stream.match(open)) {
      state.comments++;
      return "comment";
    }
    if (state.comments > 0) {
      if (stream.match(close)) state.comments--;
      else stream.next();
      return "comment";
    }
    if (stream.match(comments.line)) {
      stream.skipToEnd();
      return "comment";
    }
    if (!stream.match(word)) {
      stream.next();
      return null;
    }
    const text = stream.current();
    if (/^-?\d+$/.test(text)) return "number";
    return text.startsWith("#\\") ? "string" : isKeyword(text, stream) ? "keyword" : null;
  };
  const startState = () => ({ comments: 0, isInString: false });
  return [StreamLanguage.define({ startState, token, languageData: { commentTokens: comments } }), syntaxHighlighting(STYLE)];
}
