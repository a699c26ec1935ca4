/** What `promise` gives, or after `timeout` ms what `otherwise` does. To Playwright, 0 means no limit. */
export function within<value>(
  timeout: number,
  promise: Promise<value>,
  otherwise: () => value,
): Promise<value> {
  if (timeout <= 0) return promise
  let timer: ReturnType<typeof setTimeout> | undefined
  const late = new Promise((resolve) => {
    timer = setTimeout(resolve, timeout)
  })
  return Promise.race([promise, late.then(otherwise)]).finally(() => clearTimeout(timer))
}
