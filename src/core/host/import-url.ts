/** In a bundle, this file is replaced by the function that `loadBundle` hands over. */
// biome-ignore lint/suspicious/noExplicitAny: a module may export anything
export const importUrl = (url: string): Promise<any> => import(url);
