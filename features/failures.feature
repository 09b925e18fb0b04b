Feature: Failures
  A failure shows what is there, so that no second run is needed. A check that would check nothing fails too.

  Background:
    Given the working directory is temporary
    And there are these files in "dist":
      """
      - main.js: console.log('debug')
      - main.js.map
      """

  Scenario: A missing file shows its neighbours
    Then `there should be a file "dist/index.js"` fails with:
      """
      "dist/index.js" does not exist

      "dist" holds: main.js, main.js.map
      """

  Scenario: Forbidden text shows its line
    Then `no file matching "dist/*.js" should contain "debug"` fails with:
      """
      "debug" should not be in 1 of 1 file matching "dist/*.js"

        dist/main.js: line 1: console.log('debug')
      """

  Scenario: A negative must hold however it was meant
    No file has the name "*.map", but the writer surely meant a glob.

    Then `there should be no file "dist/*.map"` fails with:
      """
      "dist/*.map" should not exist, but there is:

        dist/main.js.map (read as a glob)

      This can be read in more than one way. Write the one that you mean:
        a glob, of any entry:         dist/*.map
        a glob, of files only:        there should be no files matching "dist/*.map"
        a name with these characters: dist/<regexp:\*/>.map
      """

  Scenario: A directory that is not there does not pass a negative
    Then `there should be no files matching "dist/maps/*.map"` fails with:
      """
      The glob "dist/maps/*.map" has no directory to start from: "dist/maps" does not exist

      "dist" holds: main.js, main.js.map
      """

  Scenario: Set-up under "Then" could never fail, so it is refused
    Then `Then there is no file "dist/main.js"` fails with:
      """
      This sentence sets something up, so under "Then" it could never fail. Nothing was changed.

      To check, write:
        Then there should be no file "dist/main.js"
      To set up, write:
        Given there is no file "dist/main.js"
      """
