Feature: Starting a project with create-vite

  # With --no-immediate it does not offer to install, so no answer can reach the network.
  Background:
    Given the working directory is temporary

  Scenario: Answering the prompts
    When I run `create-vite --interactive --no-immediate` in a terminal
    Then the screen should contain "Project name:"
    When I type "shop"
    Then the screen should contain "Select a framework:"
    When I press Down
    Then the screen should contain "● Vue"
    When I press Enter
    Then the screen should contain "● TypeScript"
    And the screen should not contain "Vanilla"
    When I press Enter
    Then the screen should contain "Add Vite DevTools?"
    When I press Enter
    Then the exit status should be 0
    And the screen should contain "cd shop"
    And there should be only these files in "shop":
      """
      - .gitignore
      - .vscode/extensions.json
      - README.md
      - index.html
      - package.json
      - public:
          - ...
      - src:
          - App.vue
          - main.ts
          - ...
      - tsconfig.app.json
      - tsconfig.json
      - tsconfig.node.json
      - vite.config.ts
      """
    And there should be a file "shop/package.json" with JSON containing:
      """
      { "name": "shop", "dependencies": { "vue": "<regexp:\^3\..+/>" } }
      """

  Scenario: Backing out of a directory that is in use
    Given there is a file "shop/notes.txt"
    And I remember the files
    When I run `create-vite shop --interactive --no-immediate` in a terminal
    Then the screen should contain "is not empty"
    When I press Ctrl+C
    Then the screen should contain "Operation cancelled"
    And the exit status should be 0
    And no files should have changed
