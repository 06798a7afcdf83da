/** Content that no valid bundle can hold. The message is for the user. */
export class Unwritable extends Error {}
