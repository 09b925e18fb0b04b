Feature: The tarball of a library

  Scenario: It has all that package.json names, with sane modes
    Given the working directory is a copy of "fixtures/library"
    When I successfully run `npm pack`
    And I open the archive "library-<regexp:.+/>.tgz" as "packed" fs
    Then every path at "exports, types, bin" in "package/package.json" in "packed" fs should exist
    And for every file matching "package/{package.json,lib/**}" in "packed" fs, file "$FILE" permission in "packed" fs should be 0644
    And for every file matching "package/bin/*" in "packed" fs, file "$FILE" permission in "packed" fs should be 0755
