throw new Error('The real module was loaded.');
