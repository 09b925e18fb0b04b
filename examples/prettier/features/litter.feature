Feature: A formatter

  Scenario: It leaves nothing in the home or the temp directory
    Given the working directory is temporary
    And the home directory is temporary
    And the temp directory is temporary
    # Or else Node itself keeps compiled code in the temp directory, from version 22 on.
    And I set the environment variable "NODE_DISABLE_COMPILE_CACHE" to "1"
    And there is a file "main.js" with content "start( 1,2 )"
    And I remember the files
    When I successfully run `prettier --write main.js`
    Then only these files should have changed:
      | modified | main.js |
    And directory "$TEMP_HOME" should be empty
    And directory "$TEMP_DIR" should be empty
