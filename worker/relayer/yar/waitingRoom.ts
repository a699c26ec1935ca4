import type { Address } from 'viem'

type Guest = { payer: Address; view: string }

/** Messages that lack funds. However many wait, a step prices only those with cause, and one more. */
export class WaitingRoom {
  /** By task key, longest unchecked first. */
  readonly #guests = new Map<string, Guest>()
  #view = ''

  has(key: string): boolean {
    return this.#guests.has(key)
  }

  add(key: string, payer: Address): void {
    this.#guests.set(key, { payer, view: this.#view })
  }

  /** The payer may have more funds now. */
  release(payer: Address): void {
    for (const [key, guest] of this.#guests) if (guest.payer === payer) this.#guests.delete(key)
  }

  /** Prices drift too. So one gets another look if `view`, the chains' heights, changed since its last. */
  rotate(view: string): void {
    this.#view = view
    const [oldest] = this.#guests
    if (oldest && oldest[1].view !== view) this.#guests.delete(oldest[0])
  }
}
