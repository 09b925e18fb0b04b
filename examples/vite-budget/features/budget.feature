Feature: A size budget for a Vite app

  Scenario: The bundle is within its budget
    Given the working directory is a copy of "fixtures/app" with the project's packages
    When I successfully run `vite build`
    Then there should be only these files in "dist":
      """
      - index.html
      - assets:
          - index-<regexp:[\w-]{8}/>.js
      """
    And file "dist/assets/index-<regexp:[\w-]{8}/>.js" should contain "gherkin"
    And file "dist/assets/index-<regexp:[\w-]{8}/>.js" gzipped size should be at most 1 kB
