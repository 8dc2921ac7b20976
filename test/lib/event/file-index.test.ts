import { describe, expect, test } from "bun:test";
import { indexFiles } from "../../../src/lib/event/file-index.ts";

const NONE = undefined;
const library = (absPath: string) => ({ absPath, inApp: false });

/** Each platform's files, then frames with the file that each stands for. A bare path is a frame of the app's. */
const LAYOUTS = {
  Node: [
    "package.json index.js lib/index.js src/cart.js src/café.js src/vendor/list.js vendor/chart/src/axis.js node_modules/kept/main.js",
    ["/app/src/cart.js", "src/cart.js"],
    ["app:///src/cart.js", "src/cart.js"],
    ["webpack://shop/./src/cart.js?3f1a", "src/cart.js"],
    ["webpack-internal:///(app-pages-browser)/./src/cart.js", "src/cart.js"],
    ["turbopack:///[project]/src/cart.js", "src/cart.js"],
    ["../../src/cart.js", "src/cart.js"],
    ["~/src/cart.js", "src/cart.js"],
    ["C:\\inetpub\\shop\\src\\cart.js", "src/cart.js"],
    ["file:///C:/shop/src/caf%C3%A9.js", "src/café.js"],
    ["/var/task/index.js", "index.js"],
    ["/app/src/vendor/list.js", "src/vendor/list.js"],
    [library("/app/src/cart.js"), "src/cart.js"],
    ["/app/routes/index.js", NONE],
    ["/app/src/index.js", NONE],
    ["/app/dist/cart.js", NONE],
    ["/app/src/axis.js", NONE],
    ["/app/node_modules/kept/main.js", NONE],
    ["/app/node_modules/express/lib/index.js", NONE],
    ["/app/.yarn/cache/a-npm-1.0.0.zip/lib/index.js", NONE],
    ["https://cdn.example.com/npm/basket@2.1.0/src/cart.js", NONE],
    ["chrome-extension://abcdef/src/cart.js", NONE],
    ["node:lib/index.js", NONE],
    ["/opt/homebrew/Cellar/tool/1.2.3/libexec/lib/index.js", NONE],
    ["/home/linuxbrew/.linuxbrew/opt/tool/lib/index.js", NONE],
    ["/Users/ci/.volta/tools/image/yarn/lib/index.js", NONE],
    ["/root/.local/share/mise/installs/tool/2.0/lib/index.js", NONE],
    ["C:\\Users\\ci\\scoop\\apps\\tool\\current\\lib\\index.js", NONE],
    ["C:\\ProgramData\\chocolatey\\lib\\tool\\lib\\index.js", NONE],
    ["/snap/tool/412/lib/index.js", NONE],
    ["/opt/conda/pkgs/tool/lib/index.js", NONE],
    ["/usr/share/nodejs/tool/lib/index.js", NONE],
    ["/usr/share/nginx/html/src/cart.js", "src/cart.js"],
    ["/Users/ci/.tool/worktrees/shop/src/cart.js", "src/cart.js"],
    ["/home/ci/.jenkins/workspace/shop/src/cart.js", "src/cart.js"],
  ],
  "an app whose folders are named as a host's are": [
    "package.json index.js config.py server.js app/index.js app/config.py shop/index.js src/index.js src/main.js src/lib/analytics.js public/sw.js api/package.json api/src/db.js cellar/views.py external/pay.py gems/shop-billing/lib/billing.rb src/till/cart.py",
    ["/app/index.js", NONE],
    ["/srv/ci/shop/index.js", NONE],
    ["/app/app/index.js", "app/index.js"],
    ["app:///app/index.js", "app/index.js"],
    [{ absPath: "/app/config.py", filename: "config.py" }, "config.py"],
    [{ absPath: "/app/app/config.py", filename: "app/config.py" }, "app/config.py"],
    ["/opt/render/project/src/index.js", "index.js"],
    ["/home/ubuntu/backend/server.js", "server.js"],
    ["/app/api/src/index.js", NONE],
    ["https://www.google-analytics.com/analytics.js", NONE],
    ["https://shop.example.com/main.js", NONE],
    ["https://shop.example.com/sw.js", "public/sw.js"],
    ["/app/cellar/views.py", "cellar/views.py"],
    ["/app/external/pay.py", "external/pay.py"],
    ["/app/gems/shop-billing/lib/billing.rb", "gems/shop-billing/lib/billing.rb"],
    ["/usr/local/lib/python3.12/site-packages/till/cart.py", "src/till/cart.py"],
    [library("/usr/local/lib/python3.12/site-packages/till/cart.py"), NONE],
    ["/usr/local/lib/python3.12/site-packages/config.py", NONE],
  ],
  "a monorepo": [
    "apps/web/package.json apps/web/app/page.tsx apps/web/app/layout.tsx apps/docs/package.json apps/docs/app/layout.tsx packages/api/package.json packages/api/src/db.js packages/api/server.js",
    ["./app/page.tsx", "apps/web/app/page.tsx"],
    ["/vercel/path0/apps/docs/app/layout.tsx", "apps/docs/app/layout.tsx"],
    ["/usr/src/app/src/db.js", "packages/api/src/db.js"],
    ["/opt/service/src/db.js", "packages/api/src/db.js"],
    ["/app/server.js", "packages/api/server.js"],
    ["./app/layout.tsx", NONE],
    ["/repo/packages/billing/src/db.js", NONE],
  ],
  Python: [
    "backend/pyproject.toml backend/main.py backend/src/till/views.py backend/till/models/user.py backend/json/decoder.py examples/flask/app.py",
    [{ absPath: "/srv/site/till/views.py", filename: "till/views.py" }, "backend/src/till/views.py"],
    [{ absPath: "/opt/svc/main.py", filename: "main.py" }, "backend/main.py"],
    ["/srv/admin/models/user.py", NONE],
    [{ absPath: "/usr/lib/python3.11/json/decoder.py", filename: "json/decoder.py" }, NONE],
    [{ absPath: "C:\\Python312\\Lib\\json\\decoder.py", filename: "json\\decoder.py" }, NONE],
    [{ absPath: "/app/.venv/lib/python3.12/site-packages/flask/app.py", filename: "flask/app.py" }, NONE],
    [library("flask/app.py"), NONE],
  ],
  Ruby: [
    "Gemfile config.ru app/models/order.rb lib/tasks.rb app/controllers/vendor/orders_controller.rb",
    ["/var/www/shop/releases/20261101120000/app/models/order.rb", "app/models/order.rb"],
    ["/var/www/shop/releases/20261101120000/config.ru", "config.ru"],
    ["/rails/app/controllers/vendor/orders_controller.rb", "app/controllers/vendor/orders_controller.rb"],
    [
      { absPath: "/usr/local/bundle/gems/spree-4.7.0/app/models/order.rb", filename: "app/models/order.rb" },
      NONE,
    ],
    [{ absPath: "/app/vendor/engines/pay/lib/tasks.rb", filename: "lib/tasks.rb" }, NONE],
  ],
  PHP: [
    "composer.json app/Http/Kernel.php src/Client.php public/index.php",
    [
      { absPath: "/var/www/html/app/Http/Kernel.php", filename: "/app/Http/Kernel.php" },
      "app/Http/Kernel.php",
    ],
    ["/var/www/html/vendor/guzzlehttp/guzzle/src/Client.php", NONE],
  ],
  "Maven and Android": [
    "tax/src/main/java/com/kiosk/Tax.java app/src/main/java/com/kiosk/ui/Cart.kt app/src/main/java/com/kiosk/util/List.java core/src/main/kotlin/pay/Card.kt app/src/free/java/com/kiosk/Ads.kt app/src/paid/java/com/kiosk/Ads.kt",
    [{ module: "com.kiosk.Tax", filename: "Tax.java" }, "tax/src/main/java/com/kiosk/Tax.java"],
    [
      { module: "com.kiosk.Tax$Rate", filename: "Tax.java", inApp: false },
      "tax/src/main/java/com/kiosk/Tax.java",
    ],
    [{ module: "com.kiosk.Tax$$Lambda$1" }, "tax/src/main/java/com/kiosk/Tax.java"],
    [{ module: "com.kiosk.ui.CartKt", filename: "SourceFile" }, "app/src/main/java/com/kiosk/ui/Cart.kt"],
    [{ module: "com.kiosk.pay.Card", filename: "Card.kt" }, "core/src/main/kotlin/pay/Card.kt"],
    [{ module: "org.other.pay.Card", filename: "Card.kt", inApp: false }, NONE],
    [{ module: "org.other.Tax", filename: "Tax.java" }, NONE],
    [{ module: "java.util.List", filename: "List.java" }, NONE],
    [{ module: "com.kiosk.Ads", filename: "Ads.kt" }, NONE],
  ],
  Go: [
    "go.mod main.go cmd/api/main.go internal/pay/card.go http/server.go vendor/example.com/x/log/log.go",
    [
      {
        absPath: "/build/internal/pay/card.go",
        filename: "card.go",
        module: "example.com/shop/internal/pay",
      },
      "internal/pay/card.go",
    ],
    ["example.com/acme/shop/cmd/api/main.go", "cmd/api/main.go"],
    ["example.com/acme/shop/main.go", "main.go"],
    [{ absPath: "/build/cmd/worker/main.go", filename: "main.go" }, NONE],
    ["/go/pkg/mod/example.com/x@v1.2.0/internal/pay/card.go", NONE],
    ["example.com/x@v1.2.0/internal/pay/card.go", NONE],
    ["/usr/local/go/src/net/http/server.go", NONE],
    [library("net/http/server.go"), NONE],
    ["/build/vendor/example.com/x/log/log.go", NONE],
  ],
  Rust: [
    "Cargo.toml src/lib.rs crates/till/Cargo.toml crates/till/src/lib.rs",
    ["/home/ci/shop/src/lib.rs", "src/lib.rs"],
    ["crates/till/src/lib.rs", "crates/till/src/lib.rs"],
    [{ absPath: "/root/.cargo/registry/src/x/chatter-0.4.0/src/lib.rs", filename: "lib.rs" }, NONE],
    ["/usr/local/cargo/git/checkouts/chatter-1a2b/3c4d/src/lib.rs", NONE],
    ["/rustc/90b35a6239c3d8bdabc530a6a0816f7ff89a0aaf/library/std/src/lib.rs", NONE],
    [library("/sources/chatter-0.4.0/src/lib.rs"), NONE],
  ],
  ".NET": [
    "src/Shop.Api/Shop.Api.csproj src/Shop.Api/Program.cs src/Shop.Api/Controllers/Cart.cs src/Shop.Jobs/Program.cs",
    [
      {
        absPath: "D:\\a\\1\\s\\src\\Shop.Api\\Controllers\\Cart.cs",
        filename: "Cart.cs",
        module: "Shop.Api.Cart",
      },
      "src/Shop.Api/Controllers/Cart.cs",
    ],
    ["/_/src/Shop.Jobs/Program.cs", "src/Shop.Jobs/Program.cs"],
    ["Program.cs", NONE],
    ["C:\\Users\\ci\\.nuget\\packages\\kit\\Controllers\\Cart.cs", NONE],
  ],
  Swift: [
    "Package.swift Sources/Till/Cart.swift Sources/Till/Session.swift",
    [
      { absPath: "/Users/ci/work/Sources/Till/Cart.swift", filename: "Cart.swift" },
      "Sources/Till/Cart.swift",
    ],
    ["Till/Cart.swift", "Sources/Till/Cart.swift"],
    ["Cart.swift", "Sources/Till/Cart.swift"],
    [{ filename: "Session.swift", inApp: false }, NONE],
    ["/Users/ci/work/Pods/Net/Sources/Till/Session.swift", NONE],
    ["/Users/ci/DerivedData/SourcePackages/checkouts/Net/Sources/Till/Session.swift", NONE],
  ],
  "Dart and Elixir": [
    "mobile/pubspec.yaml mobile/lib/pay.dart mobile/lib/src/client.dart mix.exs lib/plug.ex",
    [{ absPath: "package:till/pay.dart", filename: "pay.dart" }, "mobile/lib/pay.dart"],
    [{ absPath: "package:http/src/client.dart", filename: "client.dart" }, NONE],
    ["dart:core/pay.dart", NONE],
    ["lib/plug.ex", "lib/plug.ex"],
    ["/app/deps/plug/lib/plug.ex", NONE],
  ],
};

const read = (path: string) => (path === "mobile/pubspec.yaml" ? "name: till\n" : "");
const index = (files, here = "") => indexFiles({ files: files.split(" "), names: ["shop"], here, read });

describe.each(Object.entries(LAYOUTS))("in %s", (_platform, [files, ...rows]) => {
  test.each(rows)("%j is %j", (frame, expected) => {
    const given = typeof frame === "string" ? { absPath: frame, filename: frame } : frame;
    expect(index(files)({ inApp: true, ...given })).toBe(expected);
  });
});

test("the package that one stands in settles a tie", () => {
  const [files] = LAYOUTS["a monorepo"];
  const frame = { filename: "./app/layout.tsx", inApp: true };
  expect(index(files, "apps/docs/public")(frame)).toBe("apps/docs/app/layout.tsx");
  expect(index(files, "apps")(frame)).toBe(NONE);
});
