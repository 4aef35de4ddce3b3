/** The command line made no sense. It is reported in one line, with exit code 2. */
export class UsageError extends Error {}

/** The command could not be carried out. Its message is shown with no stack, with exit code 1. */
export class CourseError extends Error {}
