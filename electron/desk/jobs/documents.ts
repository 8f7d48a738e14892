export const documentJobs = {};
