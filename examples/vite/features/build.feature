Feature: The build of a Vite app

  Background:
    Given the working directory is a copy of "fixtures/app" with the project's packages
    When I successfully run `vite build`

  Scenario: The page, the manifest and the source maps name files that exist
    Then there should be only these files in "dist":
      """
      - index.html
      - .vite/manifest.json
      - assets:
          - index-<capture:HASH/>.js
          - index-<capture:HASH/>.js.map
      """
    And file "dist/index.html" should contain "/assets/index-$HASH.js"
    And every "src=\"<path/>\"" in "dist/*.html" should name a file in "dist"
    And every path at "*.file" in "dist/.vite/manifest.json" should exist in "dist"
    And every "sourceMappingURL=<path/>" in "dist/**/*.js" should name a file
    And for every file matching "dist/**/*.map", every path at "sources" in "$FILE" should exist

  Scenario: The scripts are within their budget, whatever their source maps weigh
    Then every file matching "dist/**/*.js" should contain "gherkin"
    And files matching "dist/**/*.js" gzipped size should be at most 1 kB
