Feature: The dev server of a Vite app

  Scenario: It serves an edit
    Given the working directory is a copy of "fixtures/app" with the project's packages
    When I run `vite --host 127.0.0.1 --port 0` in the background
    And I wait for the output to contain "http://127.0.0.1:<capture:PORT:\d+/>/"
    And I successfully run `node $TEST_DIR/fixtures/get.mjs http://127.0.0.1:$PORT/src/main.js`
    Then the output of the last command should contain "pickle"
    When I replace "pickle" with "cornichon" in "src/main.js"
    And I wait for the output from "vite --host 127.0.0.1 --port 0" to contain "page reload src/main.js"
    And I successfully run `node $TEST_DIR/fixtures/get.mjs http://127.0.0.1:$PORT/src/main.js`
    Then the output of the last command should contain "cornichon"
