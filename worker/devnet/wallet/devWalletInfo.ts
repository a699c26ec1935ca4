const svg =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 96 96"><rect width="96" height="96" rx="20" fill="#14213d"/><path d="M20 30h14l28 36h14M20 66h14l28-36h14" fill="none" stroke="#fca311" stroke-width="8" stroke-linecap="round" stroke-linejoin="round"/></svg>'

/** How the dev wallet appears in wallet pickers. */
export const devWalletInfo = {
  name: 'Crossyard dev wallet',
  rdns: 'localhost.crossyard',
  icon: `data:image/svg+xml,${encodeURIComponent(svg)}`,
} as const
