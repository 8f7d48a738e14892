export const pricingJobs = {};
