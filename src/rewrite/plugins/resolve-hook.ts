// A module hook that makes `solfix` mean the running copy, so that a plug-in works in a project that has none installed.
import type { ResolveHook } from 'node:module';

export const resolve: ResolveHook = (specifier, context, next) =>
  next(specifier, /^solfix($|\/)/.test(specifier) ? { ...context, parentURL: import.meta.url } : context);
