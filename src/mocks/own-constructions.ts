import { hiddenField } from '../base/hidden-field';

/**
 * For a class that is a double from the start, as the export of a mocked module is: what gives the handle of its
 * construction to `mockConstruction`.
 */
export const ownConstructions = hiddenField<(caller: string, options: object) => object>();
