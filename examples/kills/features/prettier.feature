Feature: A formatter that writes in place

  # To see it fail: npx cucumber-js features/prettier.feature
  # `prettier --write main.js` was killed in writeFile("main.js"), point 2 of 4, with 0 of 13 bytes written
  @fails
  Scenario: A kill can lose the source
    Given the working directory is temporary
    And there is a file "main.js" with content "start( 1,2 )"
    Then wherever `prettier --write main.js` is killed, file "main.js" should be as before or after
