// Each test case takes this file's place in the project.
export {}
