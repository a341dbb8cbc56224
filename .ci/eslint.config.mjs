const browser = ["document", "window", "URL", "setTimeout"];

export default [
  {
    languageOptions: {
      ecmaVersion: 2021,
      sourceType: "script",
      globals: Object.fromEntries(browser.map((name) => [name, "readonly"])),
    },
    rules: Object.fromEntries(
      [
        "eqeqeq", "no-dupe-keys", "no-eval", "no-implicit-globals", "no-shadow", "no-undef",
        "no-unreachable", "no-unused-vars", "no-var", "prefer-const",
      ].map((rule) => [rule, "error"]),
    ),
  },
];
