// The package's declarations are this file, error.ts and the generated methods, so it imports nothing.

export type SentryOptions = {
  /** Wins over the environment and stored accounts. */
  token?: string;
  /** The address of a self-hosted Sentry; a bare host means https. */
  url?: string;
  org?: string;
  project?: string;
  /** The folder in which to detect a project and apply a fix. */
  cwd?: string;
  /** Interrupts every call of this client, and ends its streams. */
  signal?: AbortSignal;
  /** Has `run` resolve to the text that a person would see. */
  text?: boolean;
};

/** The answers to a question, in order; or undefined, to leave it open. */
export type Answers = string[] | undefined;

/** A declared key of a row. Any other text is allowed too: a dotted path, or a key that the server adds. */
export type Field<Row> = (Row extends readonly (infer Item)[] ? keyof Item : keyof Row) & string;

export type WithFields<Name> = {
  /** Keep only these fields. A request that none of them needs is not made. */
  fields?: Name | readonly Name[];
};

type Trimmed<Text> = Text extends ` ${infer Rest}` | `${infer Rest} ` ? Trimmed<Rest> : Text;
type Names<List> = List extends `${infer Name},${infer Rest}` ? Trimmed<Name> | Names<Rest> : Trimmed<List>;
type Below<Path, Key> = Path extends `${Key & string}.${infer Rest}` ? Rest : never;

type Undeclared<Row, Path> = Exclude<Path, keyof Row | `${string}.${string}`> & string;

type Picked<Value, Path> = Value extends readonly (infer Item)[]
  ? Picked<Item, Path>[]
  : Value extends object
    ? Pick<Value, Path & keyof Value> & {
        [Key in Exclude<keyof Value, Path> as [Below<Path, Key>] extends [never] ? never : Key]?: Picked<
          Value[Key],
          Below<Path, Key>
        >;
      } & { [Key in Undeclared<Value, Path>]?: unknown }
    : never;

type Sparse<Value> = Value extends object ? { [Key in keyof Value]?: Sparse<Value[Key]> } : Value;
type SparseRows<Value> = Value extends readonly (infer Item)[] ? Sparse<Item>[] : Sparse<Value>;

/** What is left of a result under `fields`. Where those are not known when compiling, any key may be missing. */
export type Selected<Value, Name> = [Name] extends [never]
  ? Value
  : string extends Name
    ? SparseRows<Value>
    : Value extends object
      ? Picked<Value, Names<Name>>
      : Value;

/** The same for a paged list, whose envelope stays. */
export type SelectedPage<Page extends { data: unknown }, Name> = Omit<Page, "data"> & {
  data: Selected<Page["data"], Name>;
};
