/** The spec's editor. Tab is left to the browser, so that the keyboard can leave it. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Diagnostic } from "./protocol";

/** Only for colours. The compiler does the reading. */
function token(stream: StringStream): string | null {
  if (stream.match(/^(\/\/|#).*/)) return "comment";
  if (stream.match(/^(system|let|operator|base|alphabet|rules|zero|delay|cells|precision)\b/)) {
    return "keyword";
  }
  if (stream.match(/^\d+(\.\d+)?/)) return "number";
  if (!stream.match(/^\w+/)) stream.next();
  return null;
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onChange: () => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        lintGutter(),
        history(),
        bracketMatching(),
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        StreamLanguage.define({ token }),
        syntaxHighlighting(classHighlighter),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Spec" }),
        EditorView.updateListener.of((update: ViewUpdate): void => {
          if (update.docChanged) onChange();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  /** The places must be those of the present text. */
  underline(diagnostics: Diagnostic[], severity: "error" | "info"): void {
    const marks = diagnostics.map(({ message, help, place }: Diagnostic) => ({
      from: place?.from ?? 0,
      to: place?.to ?? 0,
      severity,
      message: [message, ...help].join("\n"),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }
}
