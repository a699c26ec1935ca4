import { type Address, type Hex, keccak256, stringToHex } from 'viem'
import type { Contract, Link } from './contract.ts'
import { InputError } from './errors.ts'

/** As long as an address: a hash between dollar signs or, before solc 0.5, a padded name. */
export const placeholderPattern = /__.{36}__/g

function placeholderOf(fullName: string): string {
  return `__$${keccak256(stringToHex(fullName)).slice(2, 36)}$__`
}

export function shortName(fullName: string): string {
  return fullName.slice(fullName.lastIndexOf(':') + 1)
}

/** `fullNames` are those of the libraries that the placeholders may be hashes of. */
export function findLinks(bytecode: string, fullNames: readonly string[]): Link[] {
  return [...new Set(bytecode.match(placeholderPattern))].map((placeholder) => {
    const fullName = fullNames.find((one) => placeholderOf(one) === placeholder)
    return { name: shortName(fullName ?? placeholder.replace(/^_+|_+$/g, '')), placeholder }
  })
}

/** A library's code begins by comparing its address with one that its creation fills in. */
export function isLibrary({ bytecode }: Pick<Contract, 'bytecode'>): boolean {
  return /730{40}3014/.test(bytecode)
}

function findLibrary(
  { name, placeholder }: Link,
  known: readonly Contract[],
): Contract | undefined {
  return (
    known.find(({ fullName }) => fullName && placeholderOf(fullName) === placeholder) ??
    known.find((one) => one.name === name && isLibrary(one))
  )
}

/** The libraries that `contract` needs, however indirectly, and `known` does not hold. */
export function missingLinks(contract: Contract, known: readonly Contract[]): Link[] {
  const missing = new Map<string, Link>()
  const reached = new Set([contract])
  for (const { links = [] } of reached)
    for (const link of links) {
      const library = findLibrary(link, known)
      if (library) reached.add(library)
      else missing.set(link.placeholder, link)
    }
  return [...missing.values()]
}

type Linker = {
  known: readonly Contract[]
  /** Of the missing links, by placeholder. */
  addresses: Record<string, Address>
  /** Gets each linked library before what needs it, and says where it will be. */
  place(library: Contract): Address
}

/** `contract` with the addresses of its libraries. */
export function link(contract: Contract, linker: Linker, callers: Contract[] = []): Contract {
  if (callers.includes(contract))
    throw new InputError(
      `${contract.name} and ${callers.at(-1)?.name} call each other, so neither has an address before the other. Make the functions of one internal.`,
    )
  const { links = [], ...linked } = contract
  for (const wanted of links) {
    const library = findLibrary(wanted, linker.known)
    const address = library
      ? linker.place(link(library, linker, [...callers, contract]))
      : linker.addresses[wanted.placeholder]
    if (!address) throw new InputError(`${contract.name} needs the address of ${wanted.name}.`)
    const digits = address.slice(2).toLowerCase()
    linked.bytecode = linked.bytecode.replaceAll(wanted.placeholder, digits) as Hex
  }
  return linked
}
