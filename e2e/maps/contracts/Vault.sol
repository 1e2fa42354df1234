// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

import "./Base.sol";

contract Ledger {
    uint256[] private entries;

    constructor(uint256 first) {
        require(first != 13, "unlucky");
        entries.push(first);
    }

    function entry(uint256 index) external view returns (uint256) {
        return stored(index) + 1;
    }

    function stored(uint256 index) private view returns (uint256) {
        return entries[index];
    }
}

contract Vault is Base {
    Ledger private immutable ledger = new Ledger(1);

    function deposit(uint256 amount) external below(amount) {
        add(amount);
    }

    function depositTwice(uint256 amount) external {
        guarded(amount);
        guarded(amount * 2);
    }

    function guarded(uint256 amount) private below(amount) {
        total += amount;
    }

    function share(uint256 parts) external {
        total = Coins.split(total, parts);
    }

    function audit(uint256 index) external {
        total = ledger.entry(index);
    }

    function recover(uint256 index) external {
        try ledger.entry(index) returns (uint256 entry) {
            total = entry;
        } catch (bytes memory) {
            revert TooMuch(index);
        }
    }

    function open(uint256 first) external {
        new Ledger(first);
    }

    function countDown(uint256 from) public {
        assert(from > 0);
        countDown(from - 1);
    }

    function churn(uint256 turns) external {
        for (uint256 turn = 0; turn < turns; turn++) {
            total = Coins.split(total + turn, 2);
        }
        add(0);
    }

    function forward(uint256 index) external {
        (bool done, bytes memory answer) = address(ledger).call(abi.encodeWithSelector(Ledger.entry.selector, index));
        if (!done) {
            assembly {
                revert(add(answer, 32), mload(answer))
            }
        }
    }

    modifier leavesSome() {
        _;
        require(total > 0, "empty");
    }

    function withdraw(uint256 amount) external leavesSome below(amount) {
        total -= amount;
    }

    function pick(uint256 amount) external {
        function(uint256) internal chosen = amount > 60 ? add : guarded;
        chosen(amount);
        revert TooMuch(amount);
    }
}
