/**
 * Each way for the EVM to stop without a revert: how to say it, and the nodes' words for it. Those are
 * geth's, which ours shares; revm's, in anvil, reth and Hardhat; and Nethermind's.
 */
const halts = {
  outOfGas: ['ran out of gas', /out ?of ?gas|OOG\b|gas required exceeds|gas ?uint64 ?overflow/i],
  invalidOpcode: [
    'hit an invalid opcode',
    /invalid (opcode|instruction)|InvalidFEOpcode|OpcodeNotFound|NotActivated|bad ?instruction/i,
  ],
  invalidJump: ['jumped to an invalid destination', /(invalid|bad) ?jump/i],
  stackUnderflow: ['underflowed the stack', /stack ?underflow/i],
  stackOverflow: ['overflowed the stack', /stack ?overflow|stack limit|out of stack/i],
  staticWrite: ['changed state in a static call', /write protection|static ?(call|state)/i],
  returnDataOutOfBounds: [
    'read past the end of its return data',
    /return data out of|OutOfOffset|AccessViolation|value out of range/i,
  ],
  callDepth: ['nested its calls too deeply', /max call depth|CallTooDeep/i],
  precompile: ['gave a precompile invalid input', /precompile ?(error|fail|\S+ failed)/i],
  create: [
    'could not create a contract',
    /(address|create|transaction) ?collision|code size|Create\w+(Limit|EF)|invalid ?(byte)?code/i,
  ],
} as const

export type Halt = keyof typeof halts

/** The halt that a node's error message, or a frame of its trace, names. */
export function findHalt(words: string): { halt: Halt; description: string } | undefined {
  for (const [halt, [description, pattern]] of Object.entries(halts))
    if (pattern.test(words)) return { halt: halt as Halt, description }
  return undefined
}
