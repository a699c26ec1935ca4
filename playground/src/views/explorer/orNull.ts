/** `null` in place of the errors with which viem and the SDK say that something does not exist. */
export async function orNull<found>(lookup: Promise<found>): Promise<found | null> {
  try {
    return await lookup
  } catch (error) {
    if (error instanceof Error && error.name.endsWith('NotFoundError')) return null
    throw error
  }
}
