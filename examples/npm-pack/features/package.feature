Feature: What this package ships

  Scenario: The tarball has the build, and nothing private
    Given the working directory is temporary
    When I run the following commands:
      """
      npm pack "$TEST_DIR/../.." --ignore-scripts && mv cucumber-fs-*.tgz package.tgz
      """
    Then the exit status should be 0
    When I open the archive "package.tgz" as "packed" fs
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
      { "name": "cucumber-fs", "version": "<regexp:\d+\.\d+\.\d+/>" }
      """
    And there should be no files matching "**/*.{test.ts,map,env}" in "packed" fs
    And directory "package" size in "packed" fs should be at most 3 MB
