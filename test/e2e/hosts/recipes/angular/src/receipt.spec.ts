import { TestBed } from '@angular/core/testing';
import { mock, spyStatic, when } from 'doublecast';
import { Receipt, Till } from './receipt';

for (const total of [1, 2]) {
  it(`shows ${total}`, async () => {
    const till = mock(Till);
    when(till.total()).thenReturn(total);
    // A second spy on Math would be refused, had the first test's scope not ended.
    spyStatic(Math);
    when(() => Math.random()).thenReturn(0.5);
    TestBed.configureTestingModule({ providers: [{ provide: Till, useValue: till }] });

    const fixture = TestBed.createComponent(Receipt);
    await fixture.whenStable();

    expect(fixture.nativeElement.textContent).toBe(`${total} 0.5`);
  });
}
