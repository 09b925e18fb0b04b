Feature: Bundling with esbuild

  Background:
    Given the working directory is temporary
    And there are these files in "src":
      """
      - main.js: |
          if (DEBUG) console.log("token: sk_test_123");
          import("./chart.js").then(({ draw }) => draw());
      - chart.js: |
          export const draw = () => console.log("drawn");
      """
    When I bundle "src/main.js"

  Scenario: A lazy import gets a chunk with a hashed name
    Then there should be only these files in "dist":
      """
      - main.js
      - chunks:
          - chart-<regexp:[A-Z0-9]{8}/>.js
      """
    And file "dist/main.js" should contain "./chunks/chart-<regexp:\w+/>.js"

  Scenario: The bundle is within its budget
    Then directory "dist" gzipped size should be at most 1 kB

  Scenario: No secret leaks
    Then no file matching "dist/**" should contain "sk_test_"

  Scenario: The output is as it was reviewed
    Then directory "dist" should match the snapshot "snapshots/dist"
