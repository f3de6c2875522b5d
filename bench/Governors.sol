// SPDX-License-Identifier: MIT
// OpenZeppelin's governors are abstract. These are the least that makes two of them deployable.
pragma solidity ^0.8.19;

import "./governance/extensions/GovernorCountingSimple.sol";
import "./governance/extensions/GovernorSettings.sol";
import "./governance/extensions/GovernorVotes.sol";
import "./governance/extensions/GovernorVotesQuorumFraction.sol";

contract SimpleGovernor is GovernorCountingSimple, GovernorVotes {
    constructor(IVotes token) Governor("Simple") GovernorVotes(token) {}

    function votingDelay() public pure override returns (uint256) {
        return 0;
    }

    function votingPeriod() public pure override returns (uint256) {
        return 100;
    }

    function quorum(uint256) public pure override returns (uint256) {
        return 1;
    }
}

contract SettingsGovernor is GovernorSettings, GovernorCountingSimple, GovernorVotesQuorumFraction {
    constructor(
        IVotes token
    ) Governor("Settings") GovernorSettings(0, 100, 0) GovernorVotes(token) GovernorVotesQuorumFraction(4) {}

    function proposalThreshold() public view override(Governor, GovernorSettings) returns (uint256) {
        return GovernorSettings.proposalThreshold();
    }
}
