import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { harmlessData } from "./harmless.ts";
import { indent, oneLine, wrap } from "./text.ts";
import type { View } from "./view.ts";
import { formatWrappedTable } from "./wrapped-table.ts";

const narrowed = (view: View, columns: number): View => ({ ...view, width: view.width - columns });

function inline(tokens: readonly Token[], view: View): string {
  const { style } = view;
  const render = (token: MarkedToken): string => {
    switch (token.type) {
      case "strong":
        return style.bold(inline(token.tokens, view));
      case "em":
        return style.italic(inline(token.tokens, view));
      case "del":
        return style.strike(inline(token.tokens, view));
      case "codespan":
        return view.styled ? style.cyan(token.text) : token.raw;
      case "link":
      case "image":
        // The address always shows: a model's link text could say anything.
        return token.text === token.href
          ? style.underline(token.href)
          : `${token.text} (${style.underline(token.href)})`;
      case "br":
        return "\n";
      case "text":
        return token.tokens ? inline(token.tokens, view) : token.text;
      case "escape":
        return token.text;
      default:
        return token.raw;
    }
  };
  return (tokens as MarkedToken[]).map(render).join("");
}

function list({ items, ordered, start }: Tokens.List, view: View): string {
  const markers = items.map((_, index) => (ordered ? `${Number(start) + index}. ` : "• "));
  const margin = markers.at(-1)?.length ?? 0;
  return items
    .map((item, index) => {
      const body = indent(blocks(item.tokens, narrowed(view, margin), "\n"), " ".repeat(margin));
      return view.style.dim(markers[index]?.padStart(margin) ?? "") + body.slice(margin);
    })
    .join("\n");
}

function table({ header, rows }: Tokens.Table, view: View): string {
  const texts = (cells: Tokens.TableCell[]) => cells.map(({ tokens }) => oneLine(inline(tokens, view)));
  return formatWrappedTable(texts(header), rows.map(texts), view);
}

function blocks(tokens: readonly Token[], view: View, separator: string): string {
  const { style } = view;
  const render = (token: MarkedToken): string => {
    switch (token.type) {
      case "space":
      case "def":
        return "";
      case "heading":
        return wrap(style.bold(inline(token.tokens, view)), view.width);
      case "paragraph":
        return wrap(inline(token.tokens, view), view.width);
      case "code":
        return indent(token.text.split("\n").map(style.cyan).join("\n"));
      case "blockquote":
        return blocks(token.tokens, narrowed(view, 2), "\n\n").replace(/^/gm, style.dim("│ "));
      case "list":
        return list(token, view);
      case "table":
        return table(token, view);
      case "hr":
        return style.dim("───");
      default:
        return wrap(inline([token], view).trimEnd(), view.width);
    }
  };
  return (tokens as MarkedToken[]).map(render).filter(Boolean).join(separator);
}

/** Markdown for a terminal. */
export function renderMarkdown(text: string, view: View): string {
  // The lexer decodes entities, so `&#27;` would come out as an escape code.
  return blocks(harmlessData(new Lexer().lex(text)), view, "\n\n");
}
