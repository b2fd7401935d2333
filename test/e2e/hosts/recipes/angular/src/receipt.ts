import { Component, Injectable, inject } from '@angular/core';

@Injectable({ providedIn: 'root' })
export class Till {
  total(): number {
    throw new Error('no scanner');
  }
}

@Component({ selector: 'shop-receipt', template: '{{ till.total() }} {{ luck }}' })
export class Receipt {
  readonly till = inject(Till);
  readonly luck = Math.random();
}
