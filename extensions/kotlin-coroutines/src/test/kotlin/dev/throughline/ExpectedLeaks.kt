package dev.throughline

/** Returns the scopes that [work] leaks, and takes them off the leak check, which only this package can do. */
fun leaksOf(work: () -> Unit): List<Throwable> {
  val before = ScopeLeaks.unclosed().toSet()
  work()
  return (ScopeLeaks.unclosed() - before).onEach { ScopeLeaks.closed(it, false) }
}
