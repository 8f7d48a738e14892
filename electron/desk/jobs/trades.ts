export const tradeJobs = {};
