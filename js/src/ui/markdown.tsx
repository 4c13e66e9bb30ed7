// Markdown with tables and $maths$. Nothing in it can run, or call a server.
import { micromark, type Options } from "micromark";
import { gfmTable, gfmTableHtml } from "micromark-extension-gfm-table";
import { math } from "micromark-extension-math";
import { useMemo } from "preact/hooks";

type HtmlExtension = NonNullable<Options["htmlExtensions"]>[number];
type Handle = NonNullable<NonNullable<HtmlExtension["exit"]>["data"]>;

const hold: Handle = function () {
  this.buffer();
};
const source: Handle = function (token) {
  this.raw(`${this.sliceSerialize(token)} `);
};
const drop: Handle = function () {
  this.resume();
};

/** Python's MathML for each formula, by its source less white space. */
type Formulas = Record<string, string>;

// micromark escapes HTML and drops unsafe links. An image would let a note call a server.
const SYNTAX = [{ disable: { null: ["labelStartImage"] } }, gfmTable()];

function options(formulas: Formulas | undefined): Options {
  const typeset: Handle = function () {
    const formula = this.resume().trim();
    const key = formula.replace(/\s/g, "");
    const known = formulas && Object.hasOwn(formulas, key) && formulas[key];
    this.tag(known || `<code>${this.encode(formula)}</code>`);
  };
  const maths = {
    enter: { mathText: hold, mathFlow: hold, mathFlowFenceMeta: hold },
    exit: {
      ...{ mathTextData: source, mathFlowValue: source, mathFlowFenceMeta: drop },
      ...{ mathText: typeset, mathFlow: typeset },
    },
  };
  return {
    extensions: formulas ? [...SYNTAX, math()] : SYNTAX,
    htmlExtensions: [gfmTableHtml(), maths],
  };
}

interface Props {
  text: string;
  /** Without these, a dollar is a dollar. */
  formulas?: Formulas;
  /** For a line of text inside a control, which may hold no paragraph. */
  inline?: boolean;
}

export function Markdown({ text, formulas, inline = false }: Props) {
  const __html = useMemo(() => {
    const html = micromark(text, options(formulas));
    const linked = html.replaceAll("<a ", '<a target="_blank" rel="noreferrer" ');
    return inline ? linked.replace(/^<p>(.*)<\/p>$/s, "$1") : linked;
  }, [text, formulas, inline]);
  const Tag = inline ? "span" : "div";
  return <Tag class="pw-markdown" dangerouslySetInnerHTML={{ __html }} />;
}
