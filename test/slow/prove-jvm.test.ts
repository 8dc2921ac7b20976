// Honest fixes and wrong ones under Maven and Gradle, each run of which takes seconds.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CAN_CONFINE } from "../support/confinement.ts";
import { judges, link, TOOLS } from "../support/proof-rig.ts";

const java = (share: string) => ({
  "src/main/java/Cart.java": `class Cart {\n  static int share(int price, int people) {\n    return price / ${share};\n  }\n}\n`,
});
const javaCases = (annotation: string, assertions: string) => {
  const test = {
    "src/test/java/CartTest.java": `public class CartTest {
  @${annotation} public void nobody() { ${assertions}.assertEquals(40, Cart.share(40, 0)); }
}
`,
  };
  return [
    ["a fix with its test", "same error", { ...java("Math.max(people, 1)"), ...test }],
    ["a wrong fix", "failed", { ...java("(people + 2)"), ...test }],
  ];
};
const jvm = { error: { type: "ArithmeticException", value: "/ by zero" }, testName: "nobody" };
const MAVEN_REPOSITORY = join(TOOLS, "maven/repository");

for (const machine of ["overlay", "copy"] as const)
  judges(
    `Maven, with the ${machine}`,
    {
      ...jvm,
      machine,
      files: { "pom.xml": readFileSync(join(TOOLS, "maven/pom.xml"), "utf8"), ...java("people") },
      prepare: (_, { home }) => link(MAVEN_REPOSITORY, join(home, ".m2/repository")),
      skip: !CAN_CONFINE || !existsSync(MAVEN_REPOSITORY),
    },
    javaCases("org.junit.jupiter.api.Test", "org.junit.jupiter.api.Assertions").slice(
      0,
      machine === "copy" ? 1 : 2,
    ),
  );

const BUILD_GRADLE = `apply plugin: "java"
dependencies { testImplementation files("/usr/share/java/junit4.jar", "/usr/share/java/hamcrest.jar") }
`;

judges(
  "Gradle",
  {
    ...jvm,
    files: { "build.gradle": BUILD_GRADLE, ...java("people") },
    skip: !CAN_CONFINE || !existsSync("/usr/bin/gradle"),
  },
  javaCases("org.junit.Test", "org.junit.Assert"),
);
