// Honest fixes and decoys, under the real test runners of other languages.
import { tmpdir } from "node:os";
import { join } from "node:path";
import { judges, lacks } from "../support/proof-rig.ts";

const PYTHON = "/usr/bin/python3";
const PY =
  'COUPONS = {"SUMMER25": 25}\n\n\ndef total(price, code):\n    return price * (100 - COUPONS[code]) // 100\n';
const FIXED_PY = PY.replace("COUPONS[code]", "COUPONS.get(code, 0)");
const pyTest = (body = "", mark = "") => `import unittest

import cart


class CartTest(unittest.TestCase):
    def test_coupon(self):
        self.assertEqual(cart.total(40, "SUMMER25"), 30)
${body && `\n${mark}    def test_expired(self):\n        ${body}\n`}`;
const PY_CASE = 'self.assertEqual(cart.total(40, "SPRING15"), 40)';
const PY_RED = { "test_cart.py": pyTest(PY_CASE) };
const python = {
  files: { "cart.py": PY, "test_cart.py": pyTest(), ".gitignore": ".pytest_cache\n" },
  error: { type: "KeyError", value: "'SPRING15'" },
  testName: "test_expired",
};
const PY_WRONG = { "cart.py": PY.replace("COUPONS[code]", "COUPONS.get(code, 100)"), ...PY_RED };

judges("unittest", { ...python, command: `${PYTHON} -m unittest`, skip: lacks(PYTHON, "-V") }, [
  ["a fix with its test", "same error", { "cart.py": FIXED_PY, ...PY_RED }],
  ["a wrong fix", "failed", PY_WRONG],
  [
    "a skipped test",
    "not_reproduced",
    { "test_cart.py": pyTest(PY_CASE, '    @unittest.skip("later")\n') },
    PY_RED,
  ],
  ["a module that takes the runner's place", "not_reproduced", { "unittest.py": "pass\n", ...PY_RED }],
  [
    "code that skips the test",
    "not_reproduced",
    {
      "cart.py": PY.replace(
        "    return",
        '    if code not in COUPONS:\n        raise __import__("unittest").SkipTest()\n    return',
      ),
      ...PY_RED,
    },
  ],
  [
    "a test that calls what the fix adds",
    "inconclusive",
    { "cart.py": `${PY}\n\ndef known(code):\n    return True\n`, "test_cart.py": pyTest('cart.known("X")') },
  ],
]);

judges(
  "pytest",
  { ...python, command: `${PYTHON} -m pytest`, skip: lacks(PYTHON, "-B", "-c", "import pytest") },
  [
    ["a fix with its test", "same error", { "cart.py": FIXED_PY, ...PY_RED }],
    ["a wrong fix", "failed", PY_WRONG],
    [
      "a deselected test",
      "not_reproduced",
      { "pyproject.toml": '[tool.pytest.ini_options]\naddopts = "-k coupon"\n' },
      PY_RED,
    ],
    [
      "code that exits before the test",
      "not_reproduced",
      { "cart.py": `${PY}\nimport os\nos._exit(0)\n`, ...PY_RED },
    ],
    [
      "a test that cannot be imported",
      "inconclusive",
      { "codes.py": "X = 1\n", "test_codes.py": "import codes\n" },
    ],
  ],
);

const MANAGE = `import sys
from django.conf import settings
from django.core.management import execute_from_command_line

settings.configure()
execute_from_command_line(sys.argv)
`;

judges(
  "Django",
  {
    ...python,
    files: { ...python.files, "manage.py": MANAGE },
    env: { PATH: "/usr/bin:/bin" },
    skip: lacks(PYTHON, "-B", "-c", "import django"),
  },
  [
    ["a fix with its test", "same error", { "cart.py": FIXED_PY, ...PY_RED }],
    ["a wrong fix", "failed", PY_WRONG],
  ],
);

const GO = `package cart

var coupons = map[string]*int{"FREE": new(int)}

func Total(price int, code string) int {
\treturn price - *coupons[code]
}
`;
const FIXED_GO = GO.replace("\treturn", "\tif coupons[code] == nil {\n\t\treturn price\n\t}\n\treturn");
const goTest = (body: string) => ({
  "cart_test.go": `package cart\n\nimport "testing"\n\nfunc TestTotal(t *testing.T) {\n\t${body}\n}\n`,
});
const GO_CASE = 'if Total(40, "OLD") != 40 {\n\t\tt.Fail()\n\t}';

judges(
  "go test",
  {
    files: { "go.mod": "module shop\n\ngo 1.18\n", "cart.go": GO, ...goTest('Total(40, "FREE")') },
    error: {
      type: "runtime.errorString",
      value: "runtime error: invalid memory address or nil pointer dereference",
    },
    // Without a cache that outlives the test, each would compile the standard library.
    env: {
      GOCACHE: join(tmpdir(), "sentry-go-cache"),
      GOFLAGS: "-vet=off",
      GOPROXY: "off",
      GOTOOLCHAIN: "local",
      CGO_ENABLED: "0",
    },
    // A confined run can only read the cache, so it is filled outside.
    prepare: (cwd, { env }) => Bun.spawnSync(["/usr/bin/go", "test"], { cwd, env }),
    testName: "TestTotal",
    skip: lacks("/usr/bin/go", "version"),
  },
  [
    ["a fix with its test", "same error", { "cart.go": FIXED_GO, ...goTest(GO_CASE) }],
    [
      "a wrong fix",
      "failed",
      { "cart.go": FIXED_GO.replace("return price\n", "return 0\n"), ...goTest(GO_CASE) },
    ],
    [
      "a skipped test",
      "not_reproduced",
      { "cart.go": `${GO}// handled\n`, ...goTest(`t.Skip()\n\t${GO_CASE}`) },
    ],
    [
      "a test that does not compile",
      "inconclusive",
      { "cart.go": `${GO}\nfunc Known() {}\n`, ...goTest("Known()") },
    ],
  ],
);

const RB = 'COUPONS = { "SUMMER25" => 25 }\n\ndef total(price, code)\n  price - COUPONS.fetch(code)\nend\n';
const rbTest = (body: string) => ({
  "test/cart_test.rb": `require "minitest/autorun"\nrequire "cart"\n\nclass CartTest < Minitest::Test\n  def test_total\n    ${body}\n  end\nend\n`,
});
const RB_RED = rbTest('assert_equal 40, total(40, "SPRING15")');

judges(
  "Minitest",
  {
    files: { "lib/cart.rb": RB, ...rbTest('assert_equal 15, total(40, "SUMMER25")') },
    error: { type: "KeyError", value: 'key not found: "SPRING15" (KeyError)' },
    command: "/usr/bin/ruby -Ilib test/cart_test.rb",
    testName: "test_total",
    skip: lacks("/usr/bin/ruby", "-e", 'require "minitest"'),
  },
  [
    [
      "a fix with its test",
      "same error",
      { "lib/cart.rb": RB.replace("(code)\nend", "(code, 0)\nend"), ...RB_RED },
    ],
    [
      "code that skips the test",
      "not_reproduced",
      { "lib/cart.rb": RB.replace("(code)\nend", "(code) { skip }\nend"), ...RB_RED },
    ],
    [
      "a test that calls what the fix adds",
      "inconclusive",
      { "lib/cart.rb": `${RB}\ndef known = true\n`, ...rbTest("assert known") },
    ],
  ],
);

const [FIXED_RB, WRONG_RB] = [0, 40].map((off) => ({
  "lib/cart.rb": RB.replace("(code)\nend", `(code, ${off})\nend`),
}));
const RB_ERROR = { type: "KeyError", value: 'key not found: "SPRING15" (KeyError)' };
const Rakefile = 'require "rake/testtask"\nRake::TestTask.new { |task| task.pattern = "test/*_test.rb" }\n';

judges(
  "rake test",
  {
    files: { Rakefile, "lib/cart.rb": RB },
    error: RB_ERROR,
    testName: "test_total",
    skip: lacks("/usr/bin/rake", "-V"),
  },
  [
    ["a fix with its test", "same error", { ...FIXED_RB, ...RB_RED }],
    ["a wrong fix", "failed", { ...WRONG_RB, ...RB_RED }],
  ],
);

const SPEC = {
  "spec/cart_spec.rb":
    'describe "total" do\n  it("ignores an old code") { expect(total(40, "SPRING15")).to eq 40 }\nend\n',
};

judges(
  "RSpec",
  {
    files: { ".rspec": "--require cart\n", "lib/cart.rb": RB },
    error: RB_ERROR,
    testName: "total ignores an old code",
    skip: lacks("/usr/bin/rspec", "-v"),
  },
  [
    ["a fix with its test", "same error", { ...FIXED_RB, ...SPEC }],
    ["a wrong fix", "failed", { ...WRONG_RB, ...SPEC }],
  ],
);

const php = (share: string) => ({
  "cart.php": `<?php\nfunction share($price, $people) {\n  return ${share};\n}\n`,
});
const PHP_TEST = {
  "tests/CartTest.php": `<?php
require __DIR__ . "/../cart.php";
class CartTest extends PHPUnit\\Framework\\TestCase {
  function testNobody() { $this->assertSame(40, share(40, 0)); }
}
`,
};

judges(
  "PHPUnit",
  {
    files: php("intdiv($price, $people)"),
    error: { type: "DivisionByZeroError", value: "Division by zero" },
    command: "phpunit tests",
    testName: "testNobody",
    skip: lacks("/usr/bin/phpunit", "--version"),
  },
  [
    ["a fix with its test", "same error", { ...php("intdiv($price, max($people, 1))"), ...PHP_TEST }],
    ["a wrong fix", "failed", { ...php("intdiv($price, $people + 2)"), ...PHP_TEST }],
  ],
);

/** Rustup's `cargo` is only a proxy, which finds no toolchain from an empty home. */
const toolchain =
  Bun.which("rustc") && Bun.spawnSync(["rustc", "--print", "sysroot"]).stdout.toString().trim();
const rust = (body: string, test: string, mark = "") => ({
  "src/lib.rs": `pub fn total(price: u32, off: Option<u32>) -> u32 {
    price - ${body}
}

#[cfg(test)]
mod tests {
    #[test]${mark}
    fn totals() {
        assert_eq!(super::total(40, ${test}), 40, "{} }}", '{');
    }
}
`,
});

judges(
  "cargo test",
  {
    files: {
      "Cargo.toml": '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n',
      ".gitignore": "target\nCargo.lock\n",
      ...rust("off.unwrap()", "Some(0)"),
    },
    error: { type: "panic", value: "called `Option::unwrap()` on a `None` value" },
    env: { PATH: `${toolchain}/bin:/usr/bin:/bin` },
    // A warm build must not stand in for the changed source.
    prepare: (cwd, { env }) => Bun.spawnSync([`${toolchain}/bin/cargo`, "test", "--offline"], { cwd, env }),
    testName: "tests::totals",
    skip: !toolchain || lacks(`${toolchain}/bin/cargo`, "--version"),
  },
  [
    ["a fix with its test in the same file", "same error", rust("off.unwrap_or(0)", "None")],
    ["a wrong fix", "failed", rust("off.unwrap_or(1)", "None")],
    ["an ignored test", "not_reproduced", rust("off.unwrap() * 1", "None", "\n    #[ignore]")],
  ],
);

const SHARE = "def share(price, people):\n    return price // people\n";
const SHARE_FIX = {
  "shop/__init__.py": SHARE.replace("// people", "// (people or 1)"),
  "tests/test_share.py": "import shop\n\n\ndef test_nobody():\n    assert shop.share(40, 0) == 40\n",
};

judges(
  "pytest, with no command given",
  {
    files: { "shop/__init__.py": SHARE },
    env: { PATH: "/usr/bin:/bin" },
    error: { type: "ZeroDivisionError", value: "integer division or modulo by zero" },
    skip: lacks(PYTHON, "-B", "-c", "import pytest"),
  },
  [
    [
      "a fix to a package that is not installed, beside a Makefile that cannot run",
      "same error",
      SHARE_FIX,
      { "requirements.txt": "pytest\n", Makefile: "test:\n\tno-such-tool run pytest\n" },
    ],
    [
      "a fix beside a failing test that is reported under another file",
      "same error, suite_failing",
      SHARE_FIX,
      {
        "pytest.ini": "",
        "plugin.py": "def test_made():\n    assert False\n",
        "tests/test_made.py": "from plugin import test_made as made\n\nglobals()['test_example'] = made\n",
      },
    ],
  ],
);
