import { aliasTsMockito } from '../compat/ts-mockito/alias';

aliasTsMockito();
