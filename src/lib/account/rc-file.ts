import { parse } from "ini";

/** The keys of a `.sentryclirc` that this CLI uses. */
export function parseRcFile(text: string): { url?: string; token?: string; org?: string; project?: string } {
  const sections: Record<string, Record<string, unknown> | undefined> = parse(text);
  const value = (section: string, key: string) => String(sections[section]?.[key] ?? "").trim() || undefined;
  return {
    url: value("defaults", "url"),
    org: value("defaults", "org"),
    project: value("defaults", "project"),
    token: value("auth", "token"),
  };
}
