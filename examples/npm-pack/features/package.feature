Feature: What this package ships

  Scenario: The tarball has the build, and nothing private
    Given the working directory is temporary
    When I successfully run `npm pack $TEST_DIR/../.. --ignore-scripts`
    And I open the archive "cucumber-fs-<capture:VERSION:.+/>.tgz" as "packed" fs
    Then there should be only these files in "package" in "packed" fs:
      """
      - package.json
      - README.md
      - LICENSE
      - docs:
          - guide.md
          - ...
      - editor:
          - ...
      - dist:
          - index.js
          - index.d.ts
          - cli.js
          - ...
      """
    And there should be a file "package/package.json" in "packed" fs with JSON containing:
      """
      { "name": "cucumber-fs", "version": "$VERSION" }
      """
    And every path at "exports, types, bin" in "package/package.json" in "packed" fs should exist
    And there should be no files matching "**/*.{test.ts,map,env}" in "packed" fs
    And directory "package" size in "packed" fs should be at most 3 MB
