// The named values inside a text. SDKs send an object as its language prints it, and a long body as it came.

export type Field = readonly [name: string, value: string];

const NAME = String.raw`(?<![\w.%[\]-])(?<name>[\w.%[\]-]{2,64})`;

const FIELDS = [
  // JSON, also inside a string, and the prints of Python, Ruby, PHP and JavaScript.
  String.raw`${NAME}(?:\\?["'])?\s?(?:=>|[:=])\s?[bu]?(?<mark>\\?["'])(?<value>(?:(?!\k<mark>)(?:\\.|[^\\\n])){1,300})`,
  // The same with a number.
  String.raw`${NAME}\\?["']\s?(?:=>|:)\s?(?<value>\d{4,20})\b`,
  // The prints of Java, Kotlin and C#.
  String.raw`(?<=[({[,] ?)${NAME} ?= ?(?<value>[^\s"'=,(){}[\]][^=,(){}[\]\n]{0,100})(?=[,)}\]])`,
  // XML, a part of a form, PostgreSQL's violated constraint, and Django's print of a model.
  String.raw`<(?<name>[\w:.-]{2,64})>(?<value>[^<]{1,300})</`,
  String.raw`\bname="(?<name>[^"\n]{1,64})"\r?\n\r?\n(?<value>[^\r\n]{1,300})`,
  String.raw`\((?<name>\w{2,64})\)=\((?<value>[^)]{1,300})\)`,
  String.raw`<(?<name>\w{2,64}): (?<value>[^<>]{1,100})>`,
].map((pattern) => new RegExp(pattern, "g"));

/** In a query, a form or a log line. */
const ENCODED_FIELD = new RegExp(String.raw`(?<=^|[?&\s])${NAME}=(?<value>[^\s&#"',()]{1,300})`, "g");

/** Columns and their values, in an INSERT and in PostgreSQL's violated constraint of several columns. */
const ROW =
  /\((?<names>[\w"`, ]{2,2000})\)(?<joint>=|\s{0,9}VALUES\s{0,9})\((?<values>(?:'[^']{0,300}'|[^'()]){1,2000})\)/gi;
const CELL = /(?:'[^']*'|[^,'])+/g;

function fieldsInRows(text: string): Field[] {
  return [...text.matchAll(ROW)].flatMap(({ groups }) => {
    const cells = groups?.values?.match(CELL) ?? [];
    const fields = (groups?.names?.match(/\w+/g) ?? []).map(
      (name, index): Field => [name, cells[index]?.trim() ?? ""],
    );
    // In SQL, what has no quotes is a parameter or a keyword.
    return groups?.joint === "=" ? fields : fields.filter(([, value]) => value.startsWith("'"));
  });
}

function decode(text: string): string {
  return new URLSearchParams(`v=${text}`).get("v") ?? text;
}

export function unescaped(text: string): string {
  return text
    .replace(/\\u([\da-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\\r\\n|\\n/g, "\n")
    .replace(/\\(["'/])/g, "$1");
}

export function fieldsInText(text: string): Field[] {
  const read = (pattern: RegExp, clean: (text: string) => string) =>
    [...text.matchAll(pattern)].map(
      ({ groups }): Field => [clean(groups?.name ?? ""), clean(groups?.value ?? "")],
    );
  if (!/[:=<(]/.test(text)) return [];
  return [
    ...FIELDS.flatMap((pattern) => read(pattern, unescaped)),
    ...read(ENCODED_FIELD, decode),
    ...fieldsInRows(text),
  ];
}
